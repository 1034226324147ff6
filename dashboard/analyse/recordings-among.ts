// Sorts files that came together into recordings, by their names.
import { describes, sidecarRole } from "../../core/signals/formats/bids/names.ts";

const HEADER = /\.(vhdr|ahdr|set)$/i;
const COMPANION = /\.(eeg|vmrk|amrk|dat|fdt)$/i;

const stemOf = ({ name }: File): string => name.replace(/\.[^.]*$/, "").toLowerCase();

/** Any file of a recording names it to the server; a reader knows it by its header. */
export const nameOf = (files: { name: string }[]): string =>
  (files.find(({ name }) => HEADER.test(name)) ?? files[0]).name;

/** Each recording's main file, then its companions and the sidecars that describe it. */
export function recordingsAmong(files: File[]): File[][] {
  const headers = files.filter(({ name }) => HEADER.test(name));
  const ownerOf = (file: File): File | undefined =>
    COMPANION.test(file.name)
      ? (headers.find((header) => stemOf(header) === stemOf(file)) ?? (headers.length === 1 ? headers[0] : undefined))
      : undefined;
  const mains = files.filter((file) => !ownerOf(file) && !sidecarRole(file.name));
  if (mains.length < 2) return [[...new Set([...mains, ...files])]];
  const recordings = mains.map((main) => [
    main,
    ...files.filter((file) => ownerOf(file) === main || describes(file.name, main.name)),
  ]);
  // A file that belongs to none is read alone, so that it is never passed over in silence.
  return [...recordings, ...files.filter((file) => !recordings.flat().includes(file)).map((file) => [file])];
}

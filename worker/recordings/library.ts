// An owner's finished recordings.
import type { Budget } from "../../core/budget.ts";
import { SpecstatError } from "../../core/errors.ts";
import { CHUNK_BYTES } from "../../core/signals/formats/binary/ranges.ts";
import { groupFiles, openRecording } from "../../core/signals/formats/open.ts";
import type { ByteSource, ReadOptions, Recording } from "../../core/signals/recording.ts";
import { listed, quoted } from "../../core/suggestions.ts";
import { invalid } from "../problems.ts";
import { isId, listPage, type Page, type PageRequest } from "../storage/ids.ts";
import type { Vault } from "../storage/object-store.ts";
import {
  deleteManifest,
  findManifest,
  hasManifest,
  type Manifest,
  requireKnownVersion,
  shelfPrefix,
} from "./manifest.ts";
import { deleteParts, receivedParts, storedFiles } from "./parts.ts";

/** Opens files that must make exactly one recording. */
export async function openOne(files: readonly ByteSource[], read: ReadOptions, budget: Budget): Promise<Recording> {
  const groups = await groupFiles(files);
  if (groups.length === 1) return openRecording(groups[0], read, budget);
  const names = listed(groups.map(([main]) => quoted(main.name)));
  throw invalid("file", `These files are ${groups.length} recordings (${names}). Send one recording at a time.`);
}

export function openManifest(vault: Vault, manifest: Manifest, budget: Budget): Promise<Recording> {
  // A reader holds one chunk at a time, which may be joined from the pieces of two parts.
  const chunk = Math.min(CHUNK_BYTES, Math.max(...manifest.files.map((file) => file.bytes)));
  budget.spend({ bytes: 2 * chunk }, "Use fewer recordings in each request.");
  return openOne(storedFiles(vault, manifest), manifest.read, budget);
}

const noRecording = (id: string): SpecstatError =>
  new SpecstatError("not-found", "recording", `There is no recording ${quoted(id)}. GET /v1/recordings lists yours.`);

export async function loadManifest(vault: Vault, id: string): Promise<Manifest> {
  const manifest = await findManifest(vault, "recordings", id);
  if (!manifest) throw noRecording(id);
  return requireKnownVersion(manifest);
}

/** `read` overrides, option by option, what was given at upload. */
export async function openStored(vault: Vault, id: string, read: ReadOptions, budget: Budget): Promise<Recording> {
  const manifest = await loadManifest(vault, id);
  return openManifest(vault, { ...manifest, read: { ...manifest.read, ...read } }, budget);
}

export function listRecordings(vault: Vault, page: PageRequest): Promise<Page<Manifest>> {
  const read = (id: string): Promise<Manifest | undefined> => findManifest(vault, "recordings", id);
  return listPage(vault.store, shelfPrefix(vault, "recordings"), "rec", page, read);
}

/** The manifest goes last, so that an interrupted delete leaves no data that cannot be seen and deleted again. */
export async function deleteRecording(vault: Vault, id: string): Promise<void> {
  // It may be damaged, of a later version, or only the parts of one whose manifest is lost.
  const exists =
    (await hasManifest(vault, "recordings", id)) || (isId(id) && (await receivedParts(vault, id)).size > 0);
  if (!exists) throw noRecording(id);
  await deleteParts(vault, id);
  await deleteManifest(vault, "uploads", id);
  await deleteManifest(vault, "recordings", id);
}

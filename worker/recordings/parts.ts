// A stored recording's bytes. Each part is an object of its own, so parts can come in any order, or twice.
import type { ByteSource } from "../../core/signals/recording.ts";
import { STORE_IT } from "../body/bytes.ts";
import type { Share } from "../memory.ts";
import { type DataObject, dataBytes, rangeReader } from "../storage/checksums.ts";
import { deleteAll, listAll, type Vault } from "../storage/object-store.ts";
import type { Manifest } from "./manifest.ts";

type Layout = Pick<Manifest, "version" | "id" | "files" | "partBytes">;

export interface Part {
  /** From 0, across the files. */
  number: number;
  file: string;
  offset: number;
  bytes: number;
}

const partPrefix = ({ owner }: Vault, id: string): string => `parts/${owner}/${id}/`;

export function partsOf({ files, partBytes }: Layout): Part[] {
  const parts: Part[] = [];
  for (const { name, bytes } of files) {
    for (let offset = 0; offset < bytes; offset += partBytes) {
      parts.push({ number: parts.length, file: name, offset, bytes: Math.min(partBytes, bytes - offset) });
    }
  }
  return parts;
}

function partObject(vault: Vault, { id, version }: Layout, part: Part): DataObject {
  return { key: partPrefix(vault, id) + part.number, version };
}

/** Takes the memory of a copy of the part. */
export function savePart(vault: Vault, layout: Layout, part: Part, bytes: Uint8Array): Promise<void> {
  const object = partObject(vault, layout, part);
  return vault.store.put(object.key, dataBytes(object, bytes));
}

export async function saveFiles(
  vault: Vault,
  layout: Layout,
  files: readonly ByteSource[],
  share: Share,
): Promise<void> {
  await share.hold(Math.min(layout.partBytes, Math.max(0, ...files.map(({ size }) => size))), STORE_IT);
  for (const file of files) {
    for (const part of partsOf(layout).filter((part) => part.file === file.name)) {
      await savePart(vault, layout, part, await file.read(part.offset, part.bytes));
    }
  }
}

export async function receivedParts(vault: Vault, id: string): Promise<Set<number>> {
  const prefix = partPrefix(vault, id);
  return new Set((await listAll(vault.store, prefix)).map((key) => Number(key.slice(prefix.length))));
}

export const deleteParts = (vault: Vault, id: string): Promise<void> => deleteAll(vault.store, partPrefix(vault, id));

/** The files, read by range. */
export function storedFiles(vault: Vault, manifest: Layout): ByteSource[] {
  const readers = partsOf(manifest).map((part) => rangeReader(vault, partObject(vault, manifest, part), part.bytes));
  function readPart(part: Part, from: number, to: number): Promise<Uint8Array> {
    const offset = Math.max(0, from - part.offset);
    return readers[part.number]({ offset, length: Math.min(part.bytes, to - part.offset) - offset });
  }

  return manifest.files.map(({ name, bytes: size }) => {
    const parts = partsOf(manifest).filter((part) => part.file === name);
    async function read(from: number, length: number): Promise<Uint8Array> {
      const to = Math.min(size, from + length);
      if (!(from >= 0 && to > from)) return new Uint8Array(0);
      const touched = parts.filter((part) => part.offset < to && part.offset + part.bytes > from);
      if (touched.length === 1) return readPart(touched[0], from, to);
      const joined = new Uint8Array(to - from);
      for (const part of touched) joined.set(await readPart(part, from, to), Math.max(0, part.offset - from));
      return joined;
    }
    return { name, size, read };
  });
}

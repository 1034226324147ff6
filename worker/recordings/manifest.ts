// What is stored for a recording. Every later release must open versions 1 and 2:
//   uploads/{owner}/{id}.json      the manifest, while its parts arrive
//   parts/{owner}/{id}/{n}         the files as they were sent, one after another, each cut into parts of `partBytes`
//   recordings/{owner}/{id}.json   the manifest, written last: only this makes a recording visible
// Version 2 adds the checksums of storage/checksums.ts to each.
import { z } from "zod";
import { SpecstatError } from "../../core/errors.ts";
import type { ReadOptions } from "../../core/signals/recording.ts";
import { type RecordFormat, readRecord, recordBytes } from "../storage/checksums.ts";
import { isId } from "../storage/ids.ts";
import type { Vault } from "../storage/object-store.ts";

export const FORMAT_VERSION = 2;

export interface StoredFile {
  name: string;
  bytes: number;
}

export interface Manifest {
  version: number;
  id: string;
  createdAt: string;
  files: StoredFile[];
  partBytes: number;
  read: ReadOptions;
}

/** The fields that a job's record had too. */
export const versionOneLayout = {
  version: z.literal(1),
  id: z.string(),
  createdAt: z.string(),
  files: z.array(z.object({ name: z.string(), bytes: z.int().nonnegative() })),
  partBytes: z.int().positive(),
};

const FORMAT: RecordFormat = {
  latest: FORMAT_VERSION,
  versionOne: z.strictObject({ ...versionOneLayout, read: z.object({}) }),
};

export type Shelf = "uploads" | "recordings";

export const shelfPrefix = ({ owner }: Vault, shelf: Shelf): string => `${shelf}/${owner}/`;
const manifestKey = (vault: Vault, shelf: Shelf, id: string): string => `${shelfPrefix(vault, shelf)}${id}.json`;

/** Of any version, so only `version` and `id` are certain. */
export async function findManifest(vault: Vault, shelf: Shelf, id: string): Promise<Manifest | undefined> {
  return isId(id) ? readRecord(vault, manifestKey(vault, shelf, id), FORMAT) : undefined;
}

/** Whole or damaged. */
export async function hasManifest(vault: Vault, shelf: Shelf, id: string): Promise<boolean> {
  return isId(id) && (await vault.store.get(manifestKey(vault, shelf, id))) !== undefined;
}

export function requireKnownVersion(manifest: Manifest): Manifest {
  if (manifest.version <= FORMAT_VERSION) return manifest;
  const detail = `A newer release of specstat stored ${manifest.id}, in format ${manifest.version}; this one reads up to format ${FORMAT_VERSION}. Upgrade the server, or upload the file again.`;
  throw new SpecstatError("conflict", "recording", detail);
}

export function saveManifest(vault: Vault, shelf: Shelf, manifest: Manifest): Promise<void> {
  const key = manifestKey(vault, shelf, manifest.id);
  return vault.store.put(key, recordBytes(key, manifest));
}

export function deleteManifest(vault: Vault, shelf: Shelf, id: string): Promise<void> {
  return vault.store.delete([manifestKey(vault, shelf, id)]);
}

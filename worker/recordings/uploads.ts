// Recordings on their way in. Nothing here is visible to a listing or an analysis until `publish`.
import { SpecstatError } from "../../core/errors.ts";
import type { ByteSource, ReadOptions } from "../../core/signals/recording.ts";
import { listed, quoted } from "../../core/suggestions.ts";
import { formatBytes, LIMITS } from "../limits.ts";
import type { Share } from "../memory.ts";
import { invalid } from "../problems.ts";
import { isStorageFull, unlessStorageFails } from "../storage/faults.ts";
import { listIds, millisecondOf, newId } from "../storage/ids.ts";
import type { Vault } from "../storage/object-store.ts";
import {
  deleteManifest,
  FORMAT_VERSION,
  findManifest,
  hasManifest,
  type Manifest,
  requireKnownVersion,
  type StoredFile,
  saveManifest,
  shelfPrefix,
} from "./manifest.ts";
import { deleteParts, type Part, partsOf, receivedParts, saveFiles, savePart } from "./parts.ts";

const SWEEP = { looksAt: 1000, removes: 10 };
const LONGEST_NAME = 255;

export function expiryOf(id: string): Date {
  return new Date(millisecondOf(id) + LIMITS.uploadHours * 3_600_000);
}

const hasExpired = (id: string): boolean => expiryOf(id).getTime() < Date.now();

export async function abandonUpload(vault: Vault, id: string): Promise<void> {
  // A server that stops in the middle of `publish` leaves both manifests, and the parts then belong to the recording.
  if (!(await hasManifest(vault, "recordings", id))) await deleteParts(vault, id);
  await deleteManifest(vault, "uploads", id);
}

function checkFiles(files: readonly StoredFile[]): void {
  const total = files.reduce((sum, file) => sum + file.bytes, 0);
  if (total > LIMITS.recordingBytes || files.length > LIMITS.recordingFiles) {
    const detail = `A recording is limited to ${formatBytes(LIMITS.recordingBytes)} in ${LIMITS.recordingFiles} files. Export fewer channels or a shorter stretch.`;
    throw new SpecstatError("too-large", "files", detail);
  }
  const names = new Set(files.map((file) => file.name).filter((name) => name !== "" && name.length <= LONGEST_NAME));
  if (names.size < files.length)
    throw invalid("files", `Give each file its own name, of 1 to ${LONGEST_NAME} characters.`);
}

/** Also removes what the owner's expired uploads left behind. */
export async function beginUpload(vault: Vault, files: StoredFile[], read: ReadOptions): Promise<Manifest> {
  checkFiles(files);
  const open = await listIds(vault.store, shelfPrefix(vault, "uploads"), "rec", { limit: SWEEP.looksAt });
  const expired = open.filter(hasExpired);
  for (const id of expired.slice(0, SWEEP.removes)) await abandonUpload(vault, id);
  const id = newId();
  const createdAt = new Date(millisecondOf(id)).toISOString();
  const manifest = { version: FORMAT_VERSION, id, createdAt, files, partBytes: LIMITS.partBytes, read };
  await saveManifest(vault, "uploads", manifest);
  return manifest;
}

export function noUpload(id: string): SpecstatError {
  const detail = `There is no open upload ${quoted(id)}. An upload ends when it is completed, or after ${LIMITS.uploadHours} hours; start one with POST /v1/uploads.`;
  return new SpecstatError("not-found", "id", detail);
}

export async function loadUpload(vault: Vault, id: string): Promise<Manifest> {
  const manifest = await findManifest(vault, "uploads", id);
  if (!manifest || hasExpired(id)) throw noUpload(id);
  return requireKnownVersion(manifest);
}

/** An upload is in no listing, so one that has filled the disk must not stay there. */
async function abandonIfFull(vault: Vault, id: string, error: unknown): Promise<never> {
  if (isStorageFull(error)) await abandonUpload(vault, id).catch(unlessStorageFails);
  throw error;
}

export async function receivePart(vault: Vault, id: string, part: Part, bytes: Uint8Array): Promise<void> {
  // The upload may have been completed or abandoned while the body arrived.
  const manifest = await loadUpload(vault, id);
  if (await hasManifest(vault, "recordings", id)) throw noUpload(id);
  await savePart(vault, manifest, part, bytes).catch((error) => abandonIfFull(vault, id, error));
}

export async function requireEveryPart(vault: Vault, manifest: Manifest): Promise<void> {
  const received = await receivedParts(vault, manifest.id);
  const missing = partsOf(manifest).flatMap(({ number }) => (received.has(number) ? [] : [number]));
  if (missing.length === 0) return;
  throw new SpecstatError(
    "conflict",
    "parts",
    `These parts have not arrived: ${listed(missing)}. Send them, then complete the upload.`,
  );
}

export async function publish(vault: Vault, manifest: Manifest): Promise<void> {
  await saveManifest(vault, "recordings", manifest).catch((error) => abandonIfFull(vault, manifest.id, error));
  await deleteManifest(vault, "uploads", manifest.id).catch(unlessStorageFails);
}

/** Stores files that arrived whole, by the same steps as an upload in parts. */
export async function storeFiles(
  vault: Vault,
  files: readonly ByteSource[],
  read: ReadOptions,
  share: Share,
): Promise<Manifest> {
  const sizes = files.map(({ name, size }) => ({ name, bytes: size }));
  const manifest = await beginUpload(vault, sizes, read);
  await saveFiles(vault, manifest, files, share).catch(async (error) => {
    // The caller never learns its id, so it cannot be resumed.
    await abandonUpload(vault, manifest.id).catch(unlessStorageFails);
    throw error;
  });
  await publish(vault, manifest);
  return manifest;
}

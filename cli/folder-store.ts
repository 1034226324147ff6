// Objects as files in a folder. A write is flushed to a draft and then moved into place, so a crash leaves none in part.
import { existsSync, linkSync, mkdirSync, renameSync, rmdirSync } from "node:fs";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { ObjectStore } from "../worker/storage/object-store.ts";
import { readFileRange, unlessMissing } from "./files.ts";
import { isDraft, viaDraft } from "./whole-file.ts";

/** Another server on the same folder may still be writing a draft that is younger than this. */
const DRAFT_MS = 60_000;
const MOST_TRIES = 10;

/** A name that the store wrote, as against one that a file manager left there. */
const OWN_NAME = /^(?!\.)(?:[a-z0-9_.-]|%[2-7][0-9a-f])+$/;

/** Capitals are escaped too, since many disks take "Ann" and "ann" for one name. */
function fileName(step: string): string {
  if (!/^[ -~]+$/.test(step)) throw new Error("Each step of a key must be ASCII, and not empty.");
  return step.replace(/^\.|\.$|[^a-z0-9_.-]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`);
}

async function keysUnder(folder: string, prefix: string): Promise<string[]> {
  const keys: string[] = [];
  for (const entry of (await readdir(folder, { withFileTypes: true }).catch(unlessMissing)) ?? []) {
    if (!OWN_NAME.test(entry.name)) continue;
    const key = prefix + decodeURIComponent(entry.name);
    if (!entry.isDirectory()) keys.push(key);
    else for (const inner of await keysUnder(join(folder, entry.name), `${key}/`)) keys.push(inner);
  }
  return keys;
}

function moveUnlessTaken(draft: string, path: string): boolean {
  try {
    linkSync(draft, path);
  } catch (error) {
    if (existsSync(path)) return false;
    if (/^(ENOENT|EEXIST)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    // The disk has no hard links. Only another thread's write could come between the look above and this.
    renameSync(draft, path);
  }
  return true;
}

function removeEmptyFolders(folder: string, root: string): void {
  try {
    for (let empty = folder; empty !== root; empty = dirname(empty)) rmdirSync(empty);
  } catch {
    // The first folder that holds something ends the walk.
  }
}

async function removeOldDrafts(root: string): Promise<void> {
  for (const name of ((await readdir(root).catch(unlessMissing)) ?? []).filter(isDraft)) {
    const found = await stat(join(root, name)).catch(unlessMissing);
    if (found && Date.now() - found.mtimeMs > DRAFT_MS) await rm(join(root, name), { force: true });
  }
}

/** The folder is made, for this user alone, when something is first stored. */
export async function folderStore(folder: string): Promise<ObjectStore> {
  const root = resolve(folder);
  const pathOf = (key: string): string => join(root, ...key.split("/").map(fileName));
  await removeOldDrafts(root);

  async function write<Result>(
    key: string,
    bytes: Uint8Array,
    move: (from: string, to: string) => Result,
  ): Promise<Result> {
    const path = pathOf(key);
    mkdirSync(root, { recursive: true, mode: 0o700 });
    return viaDraft(root, bytes, async (draft) => {
      for (let tries = 1; ; tries++) {
        try {
          mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
          return move(draft, path);
        } catch (error) {
          // A delete by another thread or server removes a folder that it finds empty, even one just made here.
          if ((error as NodeJS.ErrnoException).code !== "ENOENT" || tries === MOST_TRIES) throw error;
        }
      }
    });
  }

  return {
    put: (key, bytes) => write(key, bytes, renameSync),
    putNew: (key, bytes) => write(key, bytes, moveUnlessTaken),
    async get(key, range) {
      if (range) return readFileRange(pathOf(key), range.offset, range.length).catch(unlessMissing);
      // A small Buffer is a view of memory that others share.
      return readFile(pathOf(key)).then((bytes) => new Uint8Array(bytes), unlessMissing);
    },
    async list(prefix, { limit, after = "" }) {
      const keys = await keysUnder(pathOf(prefix.slice(0, -1)), prefix);
      return keys
        .filter((key) => key > after)
        .sort()
        .slice(0, limit);
    },
    async delete(keys) {
      const paths = keys.map(pathOf);
      for (const path of paths) await rm(path).catch(unlessMissing);
      for (const emptied of new Set(paths.map(dirname))) removeEmptyFolders(emptied, root);
    },
  };
}

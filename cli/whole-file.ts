// Writing a file so that no reader, and no crash, leaves part of it.
import { randomUUID } from "node:crypto";
import { rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

const DRAFT = ".specstat-draft-";

export const isDraft = (name: string): boolean => name.startsWith(DRAFT);

/** Writes a draft in `folder`, which is on the same disk as its destination, and has `publish` put it there. */
export async function viaDraft<Result>(
  folder: string,
  content: string | Uint8Array,
  publish: (draft: string) => Promise<Result>,
): Promise<Result> {
  const draft = join(folder, DRAFT + randomUUID());
  try {
    await writeFile(draft, content, { flush: true });
    return await publish(draft);
  } finally {
    await rm(draft, { force: true });
  }
}

export function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  return viaDraft(dirname(path), content, (draft) => rename(draft, path));
}

import type { Damage } from "./faults.ts";

const PAGE = 1000;

export interface ByteRange {
  offset: number;
  length: number;
}

/**
 * Bytes by key. Keys are ASCII names joined by slashes, and no key is also the folder of another.
 * A call that throws is tried again, unless the error's `code` is ENOSPC or EDQUOT, which mean that the disk is full.
 */
export interface ObjectStore {
  /** All or nothing: no reader sees part of an object. */
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** As `put`, unless the key is taken; answers whether it wrote. Of several at once, one writes. */
  putNew(key: string, bytes: Uint8Array): Promise<boolean>;
  /** Undefined if there is no such object. A range lies within it, unless it has been cut: then give what there is. */
  get(key: string, range?: ByteRange): Promise<Uint8Array | undefined>;
  /** The keys under a prefix that ends in a slash, in order: the first `limit` that sort after `after`. */
  list(prefix: string, page: { limit: number; after?: string }): Promise<string[]>;
  /** At most 1,000 keys; those that do not exist are passed over. */
  delete(keys: string[]): Promise<void>;
}

/** One owner's place in the store. Every key holds the owner, so what belongs to others is simply not found. */
export interface Vault {
  /** With its retries. */
  store: ObjectStore;
  owner: string;
  /** Told of each damaged object that is read, whoever catches the error. */
  onDamage?(damage: Damage): void;
}

export async function listAll(store: ObjectStore, prefix: string): Promise<string[]> {
  const found: string[] = [];
  for (;;) {
    const page = await store.list(prefix, { limit: PAGE, after: found.at(-1) });
    found.push(...page);
    if (page.length < PAGE) return found;
  }
}

export async function deleteAll(store: ObjectStore, prefix: string): Promise<void> {
  const found = await listAll(store, prefix);
  for (let first = 0; first < found.length; first += PAGE) await store.delete(found.slice(first, first + PAGE));
}

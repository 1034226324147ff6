// The ids of recordings and jobs, and the listing of their records.
import { Damage, orDamage } from "./faults.ts";
import type { ObjectStore } from "./object-store.ts";

export type IdKind = "rec" | "job";

const LAST_MILLISECOND = 2 ** 48 - 1;

/** Ids sort newest first, which is the order of a listing. */
export function newId(kind: IdKind = "rec"): string {
  const random = Array.from(crypto.getRandomValues(new Uint8Array(10)), (byte) => byte.toString(16).padStart(2, "0"));
  return `${kind}_${(LAST_MILLISECOND - Date.now()).toString(16).padStart(12, "0")}${random.join("")}`;
}

export function isId(text: string, kind: IdKind = "rec"): boolean {
  return text.startsWith(kind) && /^.{3}_[0-9a-f]{32}$/.test(text);
}

export function millisecondOf(id: string): number {
  return LAST_MILLISECOND - Number.parseInt(id.slice("rec_".length, "rec_".length + 12), 16);
}

export interface PageRequest {
  limit: number;
  /** The last id of the page before. */
  cursor?: string;
}

/** Of the records `{prefix}{id}.json`. Anything else that has been put among them is passed over. */
export async function listIds(
  store: ObjectStore,
  prefix: string,
  kind: IdKind,
  { limit, cursor }: PageRequest,
): Promise<string[]> {
  const ids: string[] = [];
  for (let after = cursor && `${prefix}${cursor}.json`; ; ) {
    const keys = await store.list(prefix, { limit, after });
    const names = keys.filter((key) => key.endsWith(".json")).map((key) => key.slice(prefix.length, -".json".length));
    ids.push(...names.filter((name) => isId(name, kind)));
    if (keys.length < limit || ids.length >= limit) return ids.slice(0, limit);
    after = keys.at(-1);
  }
}

export interface Page<Item> {
  items: Item[];
  /** Absent if there are none. */
  damaged?: { id: string; detail: string }[];
  nextCursor: string | null;
}

/** One page of a listing. An item that is damaged is named apart, and the rest are still given. */
export async function listPage<Item>(
  store: ObjectStore,
  prefix: string,
  kind: IdKind,
  { limit, cursor }: PageRequest,
  read: (id: string) => Promise<Item | undefined>,
): Promise<Page<Item>> {
  const ids = await listIds(store, prefix, kind, { limit: limit + 1, cursor });
  const found = await Promise.all(ids.slice(0, limit).map((id) => read(id).catch(orDamage)));
  const damaged = found.flatMap((item, i) => (item instanceof Damage ? [{ id: ids[i], detail: item.message }] : []));
  return {
    items: found.filter((item) => item !== undefined && !(item instanceof Damage)) as Item[],
    ...(damaged.length > 0 && { damaged }),
    nextCursor: ids.length > limit ? ids[limit - 1] : null,
  };
}

import type { R2Bucket } from "@cloudflare/workers-types/index.ts";
import type { ObjectStore } from "../storage/object-store.ts";

const LONGEST_PAGE = 1000;
const RANGE_PAST_THE_END = "(10039)";

export function r2Store(bucket: R2Bucket): ObjectStore {
  return {
    async put(key, bytes) {
      await bucket.put(key, bytes);
    },
    putNew: async (key, bytes) => (await bucket.put(key, bytes, { onlyIf: { etagDoesNotMatch: "*" } })) !== null,
    async get(key, range) {
      try {
        const object = await bucket.get(key, { range });
        return object ? new Uint8Array(await object.arrayBuffer()) : undefined;
      } catch (error) {
        if (String(error).endsWith(RANGE_PAST_THE_END)) return new Uint8Array(0);
        throw error;
      }
    },
    async list(prefix, { limit, after }) {
      const keys: string[] = [];
      // R2 may give fewer keys than it was asked for, even when there are more.
      let cursor: string | undefined;
      do {
        const from = cursor ? { cursor } : { startAfter: after };
        const page = await bucket.list({ prefix, limit: Math.min(LONGEST_PAGE, limit - keys.length), ...from });
        keys.push(...page.objects.map((object) => object.key));
        cursor = page.truncated ? page.cursor : undefined;
      } while (cursor && keys.length < limit);
      return keys;
    },
    delete: (keys) => bucket.delete(keys),
  };
}

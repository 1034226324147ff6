import { withRetries } from "../retries.ts";
import { isFullDisk, StorageFault } from "./faults.ts";
import type { ObjectStore } from "./object-store.ts";

const areEqual = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, i) => byte === b[i]);

function persist<Result>(call: (isRetry: boolean) => Promise<Result>): Promise<Result> {
  return withRetries(call, isFullDisk).catch((cause) => {
    throw new StorageFault(cause);
  });
}

/** The same store, with each call that fails tried again. It throws nothing but `StorageFault`. */
export function retrying(store: ObjectStore): ObjectStore {
  return {
    put: (key, bytes) => persist(() => store.put(key, bytes)),
    putNew: (key, bytes) =>
      persist(async (isRetry) => {
        if (!isRetry) return store.putNew(key, bytes);
        // A write that threw may have been stored all the same, and must not be taken for a rival's.
        const found = await store.get(key);
        if (!found && (await store.putNew(key, bytes))) return true;
        const taken = found ?? (await store.get(key));
        return taken !== undefined && areEqual(taken, bytes);
      }),
    get: (key, range) => persist(() => store.get(key, range)),
    list: (prefix, page) => persist(() => store.list(prefix, page)),
    delete: (keys) => persist(() => store.delete(keys)),
  };
}

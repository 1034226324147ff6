import { countAsKept } from "./kept-memory.ts";

/** What a key and its map entry take, so that many tiny values are bounded too. */
const ENTRY_BYTES = 256;

/** A map that forgets its oldest values to stay within `limitBytes`. */
export class SizedMap<T> {
  private readonly entries = new Map<string, { value: T; bytes: number }>();
  private readonly limitBytes: number;
  private total = 0;

  constructor(limitBytes: number) {
    this.limitBytes = limitBytes;
  }

  bytes(): number {
    return this.total;
  }

  release(): void {
    this.entries.clear();
    this.total = 0;
  }

  get(key: string): T | undefined {
    return this.entries.get(key)?.value;
  }

  add(key: string, value: T, valueBytes: number): T {
    const bytes = valueBytes + 2 * key.length + ENTRY_BYTES;
    if (bytes > this.limitBytes || this.entries.has(key)) return value;
    this.total += bytes;
    for (const [oldKey, old] of this.entries) {
      if (this.total <= this.limitBytes) break;
      this.entries.delete(oldKey);
      this.total -= old.bytes;
    }
    this.entries.set(key, { value, bytes });
    return value;
  }
}

type Cache<T> = (key: string, make: () => T) => T;

function cacheIn<T>(known: SizedMap<T>, bytesOf: (value: T) => number): Cache<T> {
  return (key, make) => {
    const kept = known.get(key);
    if (kept !== undefined) return kept;
    const value = make();
    return known.add(key, value, bytesOf(value));
  };
}

/** Remembers what `make` gave for a key, forgetting the oldest values to stay within `limitBytes`. */
export function sizedCache<T>(limitBytes: number, bytesOf: (value: T) => number): Cache<T> {
  return cacheIn(new SizedMap<T>(limitBytes), bytesOf);
}

/** The same for a module's own cache, which requests share. It counts as kept memory. */
export function sharedCache<T>(limitBytes: number, bytesOf: (value: T) => number): Cache<T> {
  const known = new SizedMap<T>(limitBytes);
  countAsKept(known);
  return cacheIn(known, bytesOf);
}

// Memory that outlives a request only to save time: caches, spare buffers and the kernels' heaps. A server whose memory
// is limited counts it, and lets it go when a request needs the room.

export interface Keeper {
  bytes(): number;
  /** Drops its own references. What a caller still holds stays valid. */
  release(): void;
}

const keepers: Keeper[] = [];

/** For a module's own state; it is never forgotten. */
export function countAsKept(keeper: Keeper): void {
  keepers.push(keeper);
}

export const keptBytes = (): number => keepers.reduce((total, keeper) => total + keeper.bytes(), 0);

export function releaseKept(): void {
  for (const keeper of keepers) keeper.release();
}

import gammaln from "@stdlib/math-base-special-gammaln";
import { type RandomIndex, seededIndices, shuffle } from "../numerics/random.ts";
import { subsetSums } from "../numerics/simd/resampling.ts";
import type { Subsets } from "../numerics/subset-sums.ts";
import { sum } from "../numerics/vectors.ts";

/**
 * How observations may be rearranged when there is no effect. `sign-flip` negates some; `relabel` deals them out to the
 * groups again; `within-subject` does so inside each matched set; `re-pair` matches y's with other x's.
 */
export type Scheme = "sign-flip" | "relabel" | "within-subject" | "re-pair";

/** Rearrangements of whole observations, shared by every cell. Draw 0 is the data as observed. */
export interface Draws {
  count: number;
  /** Whether these are all the rearrangements there are. */
  enumerated: boolean;
  /** The members of each group, among the pooled observations. For sign flips, one subset: those negated. */
  members: Subsets[];
  /** For `re-pair`: each observation's partner, as [draw][observation]. */
  partners: Uint32Array;
}

const total = (sizes: readonly number[]): number => sizes.reduce((a, b) => a + b, 0);

/** How many rearrangements there are; Infinity past the largest double. */
export function arrangements(scheme: Scheme, sizes: readonly number[]): number {
  const logFactorial = (n: number): number => gammaln(n + 1);
  const logCount = {
    "sign-flip": sizes[0] * Math.LN2,
    relabel: logFactorial(total(sizes)) - total(sizes.map(logFactorial)),
    "within-subject": sizes[0] * logFactorial(sizes.length),
    "re-pair": logFactorial(sizes[0]),
  }[scheme];
  return Math.round(Math.exp(logCount));
}

/** Steps to the next distinct order, lexicographically. After the last it returns to the first, and answers false. */
function nextOrder(values: Uint32Array): boolean {
  let i = values.length - 2;
  while (i >= 0 && values[i] >= values[i + 1]) i--;
  if (i >= 0) {
    let j = values.length - 1;
    while (values[j] <= values[i]) j--;
    [values[i], values[j]] = [values[j], values[i]];
  }
  values.subarray(i + 1).reverse();
  return i >= 0;
}

/** Every scheme is a list of blocks of labels, each permuted on its own. A sign is the order of the block [0, 1]. */
function observedBlocks(scheme: Scheme, sizes: readonly number[]): Uint32Array[] {
  const indices = (length: number): Uint32Array => Uint32Array.from({ length }, (_, i) => i);
  if (scheme === "re-pair") return [indices(sizes[0])];
  if (scheme === "relabel") return [Uint32Array.from(sizes.flatMap((size, group) => Array(size).fill(group)))];
  return Array.from({ length: sizes[0] }, () => indices(scheme === "sign-flip" ? 2 : sizes.length));
}

function emptyDraws(scheme: Scheme, sizes: readonly number[], count: number, enumerated: boolean): Draws {
  const subsets = { "sign-flip": 1, "re-pair": 0, relabel: sizes.length, "within-subject": sizes.length }[scheme];
  const bytes = Math.ceil((scheme === "sign-flip" ? sizes[0] : total(sizes)) / 8) * count;
  return {
    count,
    enumerated,
    members: Array.from({ length: subsets }, () => ({ count, bits: new Uint8Array(bytes) })),
    partners: new Uint32Array(scheme === "re-pair" ? count * sizes[0] : 0),
  };
}

export function drawBytes(scheme: Scheme, sizes: readonly number[], count: number): number {
  return count * (scheme === "re-pair" ? 4 * sizes[0] : sizes.length * Math.ceil(total(sizes) / 8));
}

function record(draws: Draws, draw: number, scheme: Scheme, blocks: readonly Uint32Array[]): void {
  const join = (group: number, observation: number): void => {
    draws.members[group].bits[(observation >>> 3) * draws.count + draw] |= 1 << (observation & 7);
  };
  const [first] = blocks;
  if (scheme === "re-pair") draws.partners.set(first, draw * first.length);
  else if (scheme === "relabel") for (let i = 0; i < first.length; i++) join(first[i], i);
  else {
    for (let subject = 0; subject < blocks.length; subject++) {
      const block = blocks[subject];
      if (scheme === "within-subject")
        for (let g = 0; g < block.length; g++) join(block[g], g * blocks.length + subject);
      else if (block[0] === 1) join(0, subject);
    }
  }
}

/** The observed arrangement and `resamples` random ones; or all of them, when there are no more than that. */
export function makeDraws(scheme: Scheme, sizes: readonly number[], resamples: number, seed: number): Draws {
  const possible = arrangements(scheme, sizes);
  const enumerated = possible <= resamples + 1;
  const draws = emptyDraws(scheme, sizes, enumerated ? possible : resamples + 1, enumerated);
  const blocks = observedBlocks(scheme, sizes);
  const random: RandomIndex = seededIndices(seed, scheme);
  for (let draw = 0; draw < draws.count; draw++) {
    record(draws, draw, scheme, blocks);
    if (enumerated) blocks.some(nextOrder);
    else for (const block of blocks) shuffle(block, random);
  }
  return draws;
}

/** The draws from `from` up to but not including `to`. */
export function drawsBetween(draws: Draws, from: number, to: number): Draws {
  const count = to - from;
  if (count === draws.count) return draws;
  const members = draws.members.map(({ bits: all }) => {
    const bits = new Uint8Array((all.length / draws.count) * count);
    for (let octet = 0; octet * count < bits.length; octet++)
      bits.set(all.subarray(octet * draws.count + from, octet * draws.count + to), octet * count);
    return { count, bits };
  });
  const observations = draws.partners.length / draws.count;
  return { ...draws, count, members, partners: draws.partners.subarray(from * observations, to * observations) };
}

/** The sum of the values in each draw of signs. */
export function flippedSums(values: Float64Array, draws: Draws): Float64Array {
  const sums = subsetSums(values, draws.members[0]);
  const unflipped = sum(values);
  for (let draw = 0; draw < sums.length; draw++) sums[draw] = unflipped - 2 * sums[draw];
  return sums;
}

/** The sum of the pooled values that fall in this group, in each draw of labels. */
export function groupSums(pooled: Float64Array, draws: Draws, group: number): Float64Array {
  return subsetSums(pooled, draws.members[group]);
}

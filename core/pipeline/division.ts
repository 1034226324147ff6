// The work of one request, in pieces that threads or a job's lanes can take. The answer does not depend on the pieces.
import type { Part } from "./part.ts";

/** From `from` up to but not including `to`. */
export interface Range {
  from: number;
  to: number;
}

/** Some sites' share of a block of draws. `thresholds` and `heights` are those of all the parts, end to end. */
export interface BlockShare {
  sites: Range;
  draws: Range;
  thresholds: Float64Array;
  /** They save time, and change nothing. */
  heights?: Float64Array;
}

/** `largest` in two halves, for threads that share the memory of one block. `scores` is [draw][cell], and starts as zeros. */
export interface SharedBlock {
  fill(share: BlockShare, scores: Float64Array): void;
  /** Of any whole draws that every site has filled. */
  largest(scores: Float64Array): Float64Array;
}

export interface Division<Answer = Record<string, unknown>> {
  /** The channels or pairs; 1 for a request with neither. */
  sites: number;
  /** The frequencies of each site, and the cells of all. */
  rows: number;
  cells: number;
  /** The draws that remain to be made once every site has its part; 0 unless the correction is `cluster` or `tfce`. */
  draws: number;
  /** Asks the budget for a part, for this many draws, or for the answer, without doing the work. */
  afford(work: { sites: Range; rows?: Range } | { draws: number } | { answer: true }): void;
  /** In how many blocks `largest` would make this many draws. Each block walks every cell. */
  blocks(draws: number): number;
  /** The cells of these sites, as plain data. Of a single site it may take some rows, and make the draws of those alone. */
  part(sites: Range, rows?: Range): Part;
  /** The most extreme value in each of these draws. The lists are as in a `BlockShare`. */
  largest(draws: Range, thresholds: Float64Array, heights?: Float64Array): Float64Array;
  /** With `tfce`, whose blocks hold every score. */
  sharedBlock?: SharedBlock;
  /** From the parts of all sites and the values of all draws, each in order. It takes the parts over. */
  answer(parts: Part[], largest: Float64Array): Answer;
  /** All three steps here, without the work that dividing them repeats. */
  whole(): Answer;
}

/** The same work, with more done to its answer. */
export function finished<From, To>(division: Division<From>, finish: (answer: From) => To): Division<To> {
  return {
    ...division,
    answer: (parts, largest) => finish(division.answer(parts, largest)),
    whole: () => finish(division.whole()),
  };
}

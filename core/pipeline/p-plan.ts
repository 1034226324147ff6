// Decides how a test's p-values are found, and refuses what the test cannot do or the budget cannot hold.
import { refuse } from "../errors.ts";
import { arrangements, type Draws, drawBytes, makeDraws, type Scheme } from "../stats/draws.ts";
import type { CellMap } from "./cell-map.ts";
import type { InferenceRequest } from "./schema/request.ts";

/** The most rearrangements that `exact` tries one by one, and the most that `auto` does. */
const [MOST_ENUMERATED, CHEAP_TO_ENUMERATE] = [2 ** 20, 20_000];

/** How a test can find its p, for groups of given sizes. */
export interface NullModel {
  /** Absent when no rearrangement of the observations is valid; `unresampled` then says what to use instead. */
  scheme?: Scheme;
  unresampled?: string;
  /** What the scheme rearranges, if not the groups as they are. */
  sizes?: number[];
  /** `ranks`: its p is bounded by the number of rearrangements. `resampling`: it has no reference distribution. */
  basis?: "ranks" | "resampling";
  /** A quicker way to the exact p: its operations for all cells and in each, and whether `auto` takes it. */
  exact?: { once?: number; eachCell?: number; cheap: boolean };
  /** For a test with no `alternative` that looks at one tail of a signed statistic. */
  hasOneTail?: true;
  /** Operations for each observation in each draw; about a third when the scores stay fixed. */
  drawOperations?: number;
  /** False for a test that takes several groups but is not of their difference, so that their order in time is no matter. */
  comparesGroups?: false;
}

export interface PPlan {
  pMethod: "asymptotic" | "exact" | "permutation" | "serial";
  /** The draws that give each cell's p, if any do. */
  cellDraws?: Draws;
  /** With `serial`: the draws that give the test's own p, below which a cell's p never goes. */
  ownDraws?: Draws;
  /** The draws of a `max`, `cluster` or `tfce` correction. */
  familyDraws?: Draws;
  /** No p can be smaller than this, for lack of observations. */
  smallestP: number;
  /** The work in each cell: for its exact p, for each of its draws, and to prepare for a block of draws. */
  exactOperations: number;
  drawOperations: number;
  blockOperations: number;
}

const TOO_MANY =
  'There are too many observations for an exact p. Use "permutation", which samples the same distribution.';

export function affordExact({ budget }: CellMap, operations: number): void {
  if (!Number.isFinite(operations)) refuse("pMethod", TOO_MANY);
  budget.spend({ operations }, 'Set pMethod to "asymptotic" or "permutation".');
}

function choose(
  { scheme, basis, exact }: NullModel,
  asked: InferenceRequest["pMethod"],
  possible: number,
): PPlan["pMethod"] {
  if (asked === "asymptotic" && basis === "resampling")
    refuse("pMethod", "This test has no reference distribution. Leave pMethod out.");
  if (asked === "serial") refuse("pMethod", '"serial" is for a comparison of groups of epochs. Leave pMethod out.');
  if (asked !== "auto") return asked;
  if (basis === "resampling") return "permutation";
  const isCheap = exact ? exact.cheap : scheme && basis === "ranks" && possible <= CHEAP_TO_ENUMERATE;
  return isCheap ? "exact" : "asymptotic";
}

function affordableDraws(scheme: Scheme, sizes: number[], { budget }: CellMap, resamples: number, seed: number): Draws {
  const count = Math.min(arrangements(scheme, sizes), resamples + 1);
  const observations = sizes.reduce((a, b) => a + b);
  budget.spend(
    { bytes: drawBytes(scheme, sizes, count) + count * 96, operations: count * 20 * observations },
    "Lower resamples, or ask for fewer frequencies or times.",
  );
  return makeDraws(scheme, sizes, resamples, seed);
}

/** How many arrangements a test with no direction cannot tell from the observed one: its mirror image, or like groups swapped. */
function equallyExtreme({ scheme, exact, hasOneTail }: NullModel, sizes: readonly number[]): number {
  if (scheme === "re-pair" || hasOneTail) return 1;
  if (scheme === "sign-flip" || (exact && sizes.length === 2)) return 2;
  return sizes.reduce((swaps, size, g) => swaps * sizes.slice(0, g + 1).filter((other) => other === size).length, 1);
}

export function planP(model: NullModel, request: InferenceRequest, map: CellMap): PPlan {
  const { scheme, basis, exact } = model;
  const sizes = model.sizes ?? map.groups.map(({ n }) => n);
  const possible = scheme ? arrangements(scheme, sizes) : Number.POSITIVE_INFINITY;
  const pMethod = choose(model, request.pMethod, possible);
  const acrossCells = ["max", "cluster", "tfce"].includes(request.correction);
  const observations = sizes.reduce((a, b) => a + b);
  const work = {
    exactOperations: pMethod === "exact" ? (exact?.eachCell ?? 0) : 0,
    drawOperations: 15 + observations * (model.drawOperations ?? 0.3),
    blockOperations: 100 * observations * (model.drawOperations ?? 0.3),
  };
  if (!scheme) {
    const field = acrossCells ? "correction" : "pMethod";
    if (acrossCells || pMethod !== "asymptotic")
      refuse(
        field,
        `This test has no valid resampling, so ${field} cannot be "${request[field]}". ${model.unresampled ?? ""}`.trim(),
      );
    return { pMethod, smallestP: 0, ...work };
  }
  const enumerates = pMethod === "exact" && !exact;
  if (enumerates && possible > MOST_ENUMERATED) refuse("pMethod", TOO_MANY);
  if (pMethod === "exact" && exact) affordExact(map, (exact.once ?? 0) + work.exactOperations);
  const needsDraws = enumerates || pMethod === "permutation" || acrossCells;
  const draws = needsDraws
    ? affordableDraws(scheme, sizes, map, enumerates ? possible : request.resamples, request.seed)
    : undefined;
  const twins = request.alternative === "two-sided" ? equallyExtreme(model, sizes) : 1;
  return {
    ...work,
    pMethod: pMethod === "permutation" && draws?.enumerated ? "exact" : pMethod,
    cellDraws: enumerates || pMethod === "permutation" ? draws : undefined,
    familyDraws: acrossCells ? draws : undefined,
    smallestP: basis || draws || pMethod === "exact" ? twins / possible || 0 : 0,
  };
}

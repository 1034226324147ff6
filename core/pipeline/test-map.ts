// Everything from p onward, for any map of tests: the p of each cell, the correction across them, and the regions.
import { concatenated } from "../numerics/vectors.ts";
import { drawnMaxima } from "../stats/drawn-maps.ts";
import type { TestResult } from "../stats/test-result.ts";
import type { CellMap, CellSource } from "./cell-map.ts";
import { type CellTests, cellTester, type FirstDraws, type Testing } from "./cell-tests.ts";
import type { Division, Range } from "./division.ts";
import { blockCount, type DrawBlocks, largestInDraws, planBlocks, sharedBlock } from "./draw-blocks.ts";
import { warnOfLoneChannels } from "./layout.ts";
import { mixtureOf } from "./mixture.ts";
import { siteCount } from "./montage.ts";
import type { PPlan } from "./p-plan.ts";
import { affordColumns, affordPart, type CellValues, cellsOf, collectPart, joinedParts, type Part } from "./part.ts";
import { neighbourhoodOf } from "./regions.ts";
import { type Fields, type ResultShape, Results } from "./results.ts";
import { enhanced, optionalMixtureColumns, pColumns, significant } from "./schema/answer.ts";
import type { InferenceRequest } from "./schema/request.ts";
import type { Sheet } from "./sheet.ts";
import { type Sizes, sizeTaker } from "./sizes.ts";
import { checkCorrection, type Verdict, verdictOf, warnOfLimits } from "./verdict.ts";

/** The columns that every test has, beside its `statistic`. */
export const testColumns = { ...pColumns, ...significant, ...enhanced, ...optionalMixtureColumns };

export interface TestOutcome extends Verdict {
  /** Its cells may still be changed. */
  sheet: Sheet;
  tests: CellTests & Sizes;
  /** The cell with the smallest p; of several, the one with the largest statistic. */
  strongest: number;
}

export interface MapTest extends ResultShape {
  plan: PPlan;
  request: InferenceRequest;
  isDirectional: boolean;
  /** Gives further fields of the answer, such as its sentence. */
  conclude(outcome: TestOutcome): Fields;
}

function strongestCell({ logP, statistic }: CellTests): number {
  let best = logP.findIndex((value) => !Number.isNaN(value));
  for (let cell = best + 1; cell < logP.length; cell++) {
    if (logP[cell] < logP[best] || (logP[cell] === logP[best] && Math.abs(statistic[cell]) > Math.abs(statistic[best])))
      best = cell;
  }
  return best;
}

export function testMap<Values extends TestResult & CellValues<ResultShape["columns"], ResultShape["columns"]>>(
  map: CellMap,
  source: CellSource<Values | undefined>,
  test: MapTest,
): Division<Fields> {
  const { axes, budget } = map;
  const { plan, request, isDirectional } = test;
  checkCorrection(map, request);
  const testing: Testing = { map, plan, request, isDirectional, tail: isDirectional ? request.alternative : "greater" };
  const neighbourhood = neighbourhoodOf(axes, request.adjacency);
  const all = { from: 0, to: siteCount(axes.montage) };
  const family = plan.familyDraws?.count ?? 0;
  const draws = request.correction === "max" ? 0 : family;

  const affordTests = (cells: Range): void => {
    // A cluster's threshold may come from all of its cell's draws.
    const each = plan.cellDraws?.count ?? (request.correction === "tfce" ? 0 : family);
    const count = cells.to - cells.from;
    budget.spend(
      { bytes: 80 * count, operations: count * (plan.exactOperations + each * plan.drawOperations) },
      each > 0
        ? "Lower resamples, or ask for fewer frequencies or times."
        : 'Set pMethod to "asymptotic" or "permutation".',
    );
    affordColumns(map, test, cells);
  };
  const affordSites = (sites: Range, rows?: Range): void => {
    affordTests(cellsOf(map, sites, rows));
    source.afford(sites, 1);
  };
  const affordDraws = (count: number): DrawBlocks => {
    const blocks = planBlocks(testing, neighbourhood, count);
    source.afford(all, blocks.count);
    return blocks;
  };
  const tested = (cells: Range, firstDraws?: FirstDraws): Part => {
    const maxima = request.correction === "max" ? drawnMaxima(family) : undefined;
    const { tests, add } = cellTester(
      testing,
      cells.to - cells.from,
      maxima ? { count: family, maps: maxima } : firstDraws,
    );
    const { sizes, measure } = sizeTaker(testing, tests);
    const part = collectPart(map, source, test, cells, (place, values) => add(place, values) && measure(place, values));
    return { ...part, numbers: { ...part.numbers, ...tests, ...sizes }, maxima: maxima?.largest() };
  };
  const part: Division["part"] = (sites, rows) => {
    affordSites(sites, rows);
    return tested(cellsOf(map, sites, rows));
  };

  const answerOf = (whole: Part, largest: Float64Array): Fields => {
    const [results, tests] = [new Results(whole, test, map, source.field), whole.numbers as TestOutcome["tests"]];
    if (draws > 0 && axes.montage) warnOfLoneChannels(axes.montage, map.warnings);
    const verdict = verdictOf(testing, tests, neighbourhood, whole.maxima ?? largest);
    warnOfLimits(testing, tests, verdict);
    const { regions, clusters, effectiveTests, mixture } = verdict;
    for (let cell = 0; cell < axes.cells; cell++) {
      if (Number.isNaN(tests.p[cell])) continue;
      results.sheet.put(cell, {
        p: tests.p[cell],
        log10P: tests.logP[cell] / Math.LN10,
        pAdjusted: verdict.pAdjusted[cell],
        significant: verdict.significant[cell] > 0,
        enhanced: verdict.enhanced?.[cell],
        localFdr: mixture?.localFdr[cell],
        posterior: mixture && 1 - mixture.localFdr[cell],
      });
    }
    const late = test.conclude({ ...verdict, sheet: results.sheet, tests, strongest: strongestCell(tests) });
    const own = results.answer(verdict.significant);
    const corrected = {
      ...(clusters && { clusters }),
      ...(effectiveTests && { effectiveTests }),
      ...(mixture && { mixture: mixtureOf(mixture) }),
    };
    return { ...own, regions, ...corrected, ...late, settings: { ...late.settings, ...own.settings } };
  };

  return {
    sites: all.to,
    rows: axes.rows,
    cells: axes.cells,
    draws,
    afford(work) {
      if ("sites" in work) affordSites(work.sites, work.rows);
      else if ("draws" in work) affordDraws(work.draws);
      else affordColumns(map, test, cellsOf(map, all));
    },
    blocks: (count) => blockCount(testing, count),
    part,
    largest: (range, thresholds, heights) =>
      largestInDraws(testing, source, affordDraws(range.to - range.from), range, thresholds, heights),
    sharedBlock: request.correction === "tfce" ? sharedBlock(testing, source, neighbourhood) : undefined,
    answer(parts, largest) {
      for (const own of parts) affordPart(map, own);
      budget.spend({ bytes: 128 * axes.cells }, "Ask for fewer channels, frequencies or times.");
      return answerOf(joinedParts(parts), largest);
    },
    whole() {
      if (draws === 0) return answerOf(part(all), new Float64Array());
      affordTests(cellsOf(map, all));
      const blocks = affordDraws(draws);
      const first = (): [Part, Float64Array] => {
        const maps = blocks.mapsFor(blocks.size);
        return [tested(cellsOf(map, all), { count: blocks.size, maps }), maps.largest()];
      };
      const [whole, largest] = first();
      const rest = largestInDraws(testing, source, blocks, { from: blocks.size, to: draws }, whole.numbers.threshold);
      return answerOf(whole, concatenated([largest, rest]));
    },
  };
}

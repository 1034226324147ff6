// Checks that watch the cells of a site go by, and then name a cause that the user may not have meant.

import type { Warning } from "../../errors.ts";
import { coherenceLogP } from "../../stats/coherence.ts";
import { type Complex, coherencyOf } from "../../stats/spectral-moments.ts";
import type { Analysis } from "../analysis.ts";
import type { Cell, Observations } from "../cells.ts";
import type { DatasetRequest } from "../schema/request.ts";

/** One group in one cell: the mean coherency, and the mean power of x and of y. */
export interface Spectra extends Complex {
  power: [x: number, y: number];
}

/** −ln p of the coherency, for `count` independent observations. */
export const evidenceOf = ({ re, im }: Spectra, count: number): number => -coherenceLogP(re * re + im * im, count) || 0;

export interface Watcher {
  /** `spectra` has one item a group. */
  see?(cell: Cell, spectra: readonly Spectra[]): void;
  /** It may read the warnings of the checks before it. */
  warning(): Warning | undefined;
}

/** Nothing if it does not apply. */
export type Check = (site: Analysis, request: DatasetRequest) => Watcher | undefined;

function spectraOf({ x, y, n, sums }: Observations): Spectra {
  if (sums) {
    const { re, im } = coherencyOf(sums);
    return { re, im, power: [sums.xx / n, sums.yy / n] };
  }
  const [{ re: xRe, im: xIm }, { re: yRe, im: yIm }] = [x, y];
  let re = 0;
  let im = 0;
  let xx = 0;
  let yy = 0;
  for (let i = 0; i < xRe.length; i++) {
    const a = xRe[i];
    const b = xIm[i];
    const c = yRe[i];
    const d = yIm[i];
    re += a * c + b * d;
    im += b * c - a * d;
    xx += a * a + b * b;
    yy += c * c + d * d;
  }
  const scale = Math.sqrt(xx * yy);
  return { re: re / scale, im: im / scale, power: [xx / xRe.length, yy / xRe.length] };
}

/** Runs `work` on the site with the checks watching, and adds their warnings to its own. */
export function watched<Result>(
  site: Analysis,
  checks: readonly Check[],
  request: DatasetRequest,
  work: (site: Analysis) => Result,
): Result {
  const watchers = checks.flatMap((check) => check(site, request) ?? []);
  let seeing = watchers.filter(({ see }) => see);
  const forEachCell: Analysis["forEachCell"] = (visit) => {
    site.forEachCell((cell) => {
      const spectra = seeing.length > 0 ? cell.groups.map(spectraOf) : [];
      for (const watcher of seeing) watcher.see?.(cell, spectra);
      visit(cell);
    });
    // A method may walk its cells again.
    seeing = [];
  };
  const result = work(seeing.length > 0 ? { ...site, forEachCell } : site);
  for (const watcher of watchers) {
    const warning = watcher.warning();
    if (warning) site.warnings.push(warning);
  }
  return result;
}

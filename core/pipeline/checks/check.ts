// Checks that watch the cells of a site go by, and then name a cause that the user may not have meant.

import type { Warning } from "../../errors.ts";
import { coherenceLogP } from "../../stats/coherence.ts";
import type { Complex } from "../../stats/spectral-moments.ts";
import type { Analysis } from "../analysis.ts";
import type { Cell, Observations } from "../cells.ts";
import type { DatasetRequest } from "../schema/request.ts";

/** One group in one cell: the mean coherency, and the mean power of x and of y. It is valid until the next cell. */
export interface Spectra extends Complex {
  xPower: number;
  yPower: number;
  /** −ln p of the coherency. */
  evidence: number;
}

export interface Watcher {
  /** `spectra` has one item a group. */
  see?(cell: Cell, spectra: readonly Spectra[]): void;
  /** It may read the warnings of the checks before it. */
  warning(): Warning | undefined;
}

/** Nothing if it does not apply. */
export type Check = (site: Analysis, request: DatasetRequest) => Watcher | undefined;

function putSpectra(
  spectra: Spectra,
  re: number,
  im: number,
  xx: number,
  yy: number,
  terms: number,
  count: number,
): void {
  const weight = 1 / Math.sqrt(xx * yy);
  spectra.re = re * weight;
  spectra.im = im * weight;
  spectra.xPower = xx / terms;
  spectra.yPower = yy / terms;
  spectra.evidence = -coherenceLogP(spectra.re * spectra.re + spectra.im * spectra.im, count) || 0;
}

function measure(spectra: Spectra, { x, y, count }: Observations): void {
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
  putSpectra(spectra, re, im, xx, yy, xRe.length, count);
}

const unknownSpectra = (): Spectra => ({
  re: Number.NaN,
  im: Number.NaN,
  xPower: Number.NaN,
  yPower: Number.NaN,
  evidence: Number.NaN,
});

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
    const spectra = seeing.length > 0 ? site.groups.map(unknownSpectra) : [];
    site.forEachCell((cell) => {
      for (let g = 0; g < spectra.length; g++) {
        const observed = cell.groups[g];
        const sums = observed.summed?.sums;
        if (sums) putSpectra(spectra[g], sums.re, sums.im, sums.xx, sums.yy, observed.n, observed.count);
        else measure(spectra[g], observed);
      }
      for (let i = 0; i < seeing.length; i++) seeing[i].see?.(cell, spectra);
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

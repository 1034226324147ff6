// Coupling that the wiring or the head puts between two signals. It has no lag, which is how it is known and avoided.

import { quoted } from "../../suggestions.ts";
import type { Analysis, Axes } from "../analysis.ts";
import type { DatasetSignal } from "../dataset/dataset.ts";
import type { Check } from "./check.ts";

const ADVICE =
  'Test for coupling with a lag, by coherence/permutation with statistic "imaginary" or "wpli", or compare groups by coherence-difference/permutation with "wpli".';

/** The most of the coupling, as a share of the part without a lag, that may have one; and the fewest frequencies. */
const ON_THE_SCALP = { lagged: 0.5, frequencies: 1 };
/** Elsewhere, coupling without a lag is suspect only if it is broad as well. */
const ELSEWHERE = { lagged: 0.15, frequencies: 3 };

function sharedElectrode([x, y, ...given]: readonly DatasetSignal[]): string | undefined {
  if (!x.wiring || x.wiring.recording !== y.wiring?.recording) return undefined;
  const [ofX, ofY] = [x.wiring.electrodes, y.wiring.electrodes];
  // Partial coherence removes a channel that is given as it was recorded.
  const isRemoved = (name: string): boolean => given.some(({ wiring }) => `${wiring?.electrodes}` === name);
  return ofX[0] === ofY[0] ? undefined : ofX.find((name) => ofY.includes(name) && !isRemoved(name));
}

/** About how many cells say the same as one in this row, since windows and tapers are wider than the grid's steps. */
function cellsAlike({ axes: { frequencies, times, bands }, transform }: Analysis, row: number): number {
  if (!transform || !frequencies || bands) return 1;
  const width = transform.bandwidthHz(row);
  const step = Math.abs((frequencies[row + 1] ?? frequencies[row - 1]) - frequencies[row]);
  const inTime = times && times.length > 1 ? 1.5 / (width * (times[1] - times[0])) : 1;
  return (
    Math.max(1, Math.min(width / step, frequencies.length) || 1) * Math.max(1, Math.min(inTime, times?.length ?? 1))
  );
}

// Every site has the same axes.
const known = new WeakMap<Axes, Float64Array>();

function cellsAlikeByRow(site: Analysis): Float64Array {
  const alike = known.get(site.axes) ?? new Float64Array(site.axes.rows).map((_, row) => cellsAlike(site, row));
  known.set(site.axes, alike);
  return alike;
}

export const sharedReference: Check = (site, request) => {
  const { groups, warnings } = site;
  const [{ signals }] = groups;
  const { statistic, measure = statistic } = request as { statistic?: string; measure?: string };
  const isBlind = measure === "imaginary" || measure === "wpli";
  if (signals.length < 2 || isBlind || signals.some(({ data }) => data.kind === "spikes")) return undefined;
  const names = `"${signals[0].field}" and "${signals[1].field}"`;
  const warning = (message: string) => ({ code: "shared-reference", message: `${message} ${ADVICE}` });
  const electrode = groups.map((group) => sharedElectrode(group.signals)).find(Boolean);
  if (electrode) {
    const message = `Through their references, ${names} both hold ${quoted(electrode)}, which couples them at zero lag at every frequency, and pulls their phase to 0 or π.`;
    return { warning: () => warning(message) };
  }
  const isScalp = signals[0].wiring?.isOnScalp && signals[1].wiring?.isOnScalp;
  if (!isScalp && groups.length > 1) return undefined;
  const rule = isScalp ? ON_THE_SCALP : ELSEWHERE;
  // The squared real and imaginary parts, in standard errors, less the 1 that chance gives each.
  const sums = { real: 0, imaginary: 0, variance: 0 };
  const alike = cellsAlikeByRow(site);
  let [rows, lastRow] = [0, -1];
  return {
    see({ row }, spectra) {
      for (let g = 0; g < spectra.length; g++) {
        const { re, im, evidence } = spectra[g];
        const scale = (2 * evidence) / (re * re + im * im) || 0;
        sums.real += scale * re * re - 1;
        sums.imaginary += scale * im * im - 1;
        sums.variance += 2 * alike[row];
        if (!(scale * re * re > 4) || row === lastRow) continue;
        rows++;
        lastRow = row;
      }
    },
    warning() {
      const { real, imaginary, variance } = sums;
      const isCoupled = real > 3 + 3 * Math.sqrt(variance);
      if (!isCoupled || imaginary > rule.lagged * real || rows < rule.frequencies) return undefined;
      if (!isScalp && warnings.some(({ code }) => code === "steady-line" || code === "drift")) return undefined;
      const cause = isScalp
        ? "as the recording's reference and conduction through the head make any two scalp channels"
        : "at several frequencies, as a shared reference, volume conduction or cross-talk would make them";
      return warning(`${names} are coupled at zero lag, ${cause}.`);
    },
  };
};

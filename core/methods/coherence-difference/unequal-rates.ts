// With the same locking of each spike, a faster train is more coherent: its rhythm grows with the square of the rate, and its noise only with the rate.
import { mean } from "../../numerics/vectors.ts";
import type { Check } from "../../pipeline/checks/check.ts";
import type { Signal } from "../../pipeline/dataset/candidates.ts";
import { rounded } from "../../report/place.ts";
import { spikeCounts } from "../../signals/spike-counts.ts";
import { welchT } from "../../stats/t-tests.ts";

/** A rate this many times another moves a coherency by at most a twentieth. */
const LEAST_RATIO = 1.1;

// One train may be set against many channels.
const counted = new WeakMap<Signal, Float64Array | undefined>();

function countsOf(data: Signal): Float64Array | undefined {
  if (!counted.has(data)) counted.set(data, data.kind === "ready" ? undefined : spikeCounts(data));
  return counted.get(data);
}

export const unequalRates: Check = ({ groups }) => {
  for (const role of [1, 0]) {
    const counts = groups.map(({ signals }) => countsOf(signals[role].data));
    if (!counts.every((own) => own !== undefined)) continue;
    const rising = counts.toSorted((a, b) => mean(a) - mean(b));
    const [slow, fast] = [rising[0], rising[rising.length - 1]].map((values) => ({ values, count: values.length }));
    const isChance = (welchT(fast, slow, "two-sided").logP ?? 0) > Math.log(0.02 / (groups.length - 1) ** 2);
    if (isChance || mean(fast.values) < LEAST_RATIO * mean(slow.values)) continue;
    const rates = counts.map((own) => rounded(mean(own) / (groups[0].timing?.seconds ?? 1), 3));
    const message = `The groups fire at ${rates.join(" and ")} spikes a second. With the same locking of each spike a faster train is more coherent, so this test takes a change of rate for a change of coupling. Against a field, use coherence-difference/spike-ppc.`;
    return { warning: () => ({ code: "unequal-rates", message }) };
  }
  return undefined;
};

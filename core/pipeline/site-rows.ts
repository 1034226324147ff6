// Hands each site the coefficients of its signals. A signal that is needed again is transformed once and kept, while there is room.
import { type Budget, roomFor } from "../budget.ts";
import type { KeyedTransform } from "../transforms/plan.ts";
import type { Row } from "../transforms/transform.ts";
import { readyRows } from "./cell-transform.ts";
import { cachedRows, collected, copiedRows, type Kept, rowStarts } from "./coefficient-cache.ts";
import type { Signal } from "./dataset/candidates.ts";
import type { Dataset } from "./dataset/dataset.ts";
import { signalsOfSite } from "./dataset/sites.ts";
import type { Range } from "./division.ts";
import type { Rules } from "./input.ts";

/** For the coefficients of one site's signals together. Past it, the epochs are transformed in several passes. */
const BUFFER_BYTES = 24 * 2 ** 20;
const MOST_KEPT_BYTES = 32 * 2 ** 20;

export interface SiteRows {
  /** Asks the budget for this many walks over these sites, and chooses which signals to keep. */
  afford(sites: Range, walks: number): void;
  rowsOf(signal: Signal): Iterator<Row>;
  /** After `rowsOf`, the coefficients themselves if they are kept. They are only to be read. */
  wholeOf(signal: Signal): Row | undefined;
}

/** `source` is absent for ready coefficients. `read` is how the request opened its recordings. */
export function siteRows(
  { groups, montage, cache }: Dataset,
  source: KeyedTransform | undefined,
  read: unknown,
  { takesSums }: Rules,
  budget: Budget,
): SiteRows {
  const atOnce = montage ? (montage.pairs ? 2 : 1) - montage.channels.length : 0;
  const allEpochs = groups.reduce((total, { n, signals }) => total + n * (signals.length + atOnce), 0);
  const bufferOf = ({ count }: Signal): number => Math.floor((BUFFER_BYTES * count) / allEpochs);
  const kept = new Map<Signal, Kept | undefined>();
  // The sums keep a weight for each coefficient, and two numbers for each cell.
  const bytesEach = ({ count }: Signal): number => (takesSums ? 24 + 16 / count : 16);
  let keptBytes = 0;
  return {
    afford({ from, to }, walks) {
      if (!source) return;
      const uses = new Map<Signal, number>();
      let workspace = 0;
      const costs = new Map<Signal, ReturnType<KeyedTransform["cost"]>>();
      for (let site = from; site < to; site++) {
        let bytes = 0;
        for (const { signals } of groups) {
          for (const i of signalsOfSite(montage, signals.length, site) ?? []) {
            const { data } = signals[i];
            if (data.kind === "ready") continue;
            uses.set(data, (uses.get(data) ?? 0) + walks);
            const cost = costs.get(data) ?? source.cost(data, bufferOf(data));
            costs.set(data, cost);
            bytes += cost.bytes;
          }
        }
        workspace = Math.max(workspace, bytes);
      }
      const advice = "Ask for fewer frequencies, times or tapers, or use fewer epochs.";
      budget.spend({ bytes: workspace }, advice);
      let room = roomFor(budget, MOST_KEPT_BYTES - keptBytes);
      for (const [signal, count] of [...uses].sort(([, a], [, b]) => b - a)) {
        const starts = count > 1 && !kept.has(signal) ? rowStarts(source, signal.count) : [0];
        const bytes = bytesEach(signal) * starts[starts.length - 1] + 8 * (starts.length - 1);
        const isKept = bytes > 0 && bytes <= room;
        if (isKept) {
          kept.set(signal, undefined);
          room -= bytes;
          keptBytes += bytes;
        }
        const operations = (costs.get(signal)?.operations ?? 0) * (kept.has(signal) ? 1 : count);
        budget.spend({ bytes: isKept ? bytes : 0, operations }, advice);
      }
    },
    rowsOf(signal) {
      if (signal.kind === "ready") return readyRows(signal);
      const transform = source as KeyedTransform;
      const make = (): Iterator<Row> =>
        cache ? cachedRows(cache, transform, signal, bufferOf(signal), read) : transform.rows(signal, bufferOf(signal));
      if (!kept.has(signal)) return make();
      const whole = kept.get(signal) ?? collected(make(), rowStarts(transform, signal.count));
      kept.set(signal, whole);
      return copiedRows(whole);
    },
    wholeOf: (signal) => kept.get(signal),
  };
}

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../core/index.ts";
import { concatenated } from "../../core/numerics/vectors.ts";
import { figure, type Report, table, withQuartiles } from "../report.ts";
import { spreadOf, timesOf } from "../timing.ts";
import { COMPARISONS, type Comparison, type Group, type Variant } from "./comparisons.ts";
import { type Peer, startPeer } from "./peer.ts";

/** The two sides take turns, so that a busy spell slows both. */
const TURNS = 5;
const TURN_MS = 250;
/** The compiler's threads are busy for the first seconds, and their time counts. */
const WARM_MS = 4000;

function writeInputs(groups: readonly Group[], folder: string): void {
  for (const [g, group] of groups.entries()) {
    for (const [name, epochs] of Object.entries(group))
      writeFileSync(join(folder, name + g), concatenated(epochs.flat()));
  }
}

/** The largest difference, relative to the peer's value or, where that is small, to its root mean square. */
function disagreement(ours: readonly number[], theirs: Float64Array): number {
  const typical = Math.sqrt(ours.reduce((total, _, i) => total + theirs[i] ** 2, 0) / ours.length);
  const errors = ours.map((value, i) => Math.abs(value - theirs[i]) / Math.max(Math.abs(theirs[i]), typical));
  return errors.reduce((largest, error) => Math.max(largest, error));
}

async function turnOf(peer: Peer): Promise<number[]> {
  const times: number[] = [];
  for (let total = 0; total < TURN_MS; total += times[times.length - 1]) times.push(await peer.time());
  return times;
}

const optionsOf = ({ options }: Variant): string =>
  Object.entries(options)
    .map(([name, value]) => `\`${name}: "${value}"\``)
    .join(", ") || "default";

async function compare(comparison: Comparison, folder: string, faults: string[]): Promise<string[][]> {
  const { work, method, variants, target, turns = TURNS } = comparison;
  const groups = comparison.groups();
  writeInputs(groups, folder);
  const request = { ...comparison.request, ...(groups.length > 1 ? { groups } : groups[0]) };
  const runs = variants.map(
    ({ options }) =>
      () =>
        run(method, { ...request, ...options }),
  );
  const started = await startPeer(comparison, folder);
  const peer = "version" in started ? started : undefined;
  const [ours, theirs] = [runs.map((): number[] => []), [] as number[]];
  try {
    for (const once of runs) timesOf(once, 2, WARM_MS);
    if (peer && turns === TURNS) await turnOf(peer);
    for (let turn = 0; turn < TURNS; turn++) {
      for (const [v, once] of runs.entries()) ours[v].push(...timesOf(once, 1, TURN_MS));
      if (peer && turn < turns) theirs.push(...(await turnOf(peer)));
    }
  } finally {
    await peer?.stop();
  }
  return variants.map((variant, v) => {
    const own = [v === 0 ? work : "", optionsOf(variant), withQuartiles(spreadOf(ours[v]))];
    const wanted = v === 0 && target ? `${target}×` : "";
    if (!("version" in started)) return [...own, `missing: set \`${started.setting}\``, "", "", "", wanted, ""];
    const { values, from, tolerance } = variant.compared;
    const error = disagreement(values(runs[v]()), started.answer().subarray(from));
    if (!(error <= tolerance))
      faults.push(`${work}, ${optionsOf(variant)}: differs from ${started.version} by ${error}.`);
    const ratio = spreadOf(theirs).median / spreadOf(ours[v]).median;
    const best = Math.min(...theirs) / Math.min(...ours[v]);
    const peerCells = v === 0 ? [started.version, withQuartiles(spreadOf(theirs))] : ["", ""];
    const verdict = v === 0 && target && ratio < target ? ", not met" : "";
    return [
      ...own,
      ...peerCells,
      `**${figure(ratio, 2)}×**`,
      `${figure(best, 2)}×`,
      wanted + verdict,
      error.toExponential(0),
    ];
  });
}

export async function comparePeers(scratch: string): Promise<Report> {
  const [rows, faults]: [string[][], string[]] = [[], []];
  const only = process.env.BENCH_TASKS?.split(",");
  for (const comparison of COMPARISONS.filter(({ task }) => only?.includes(task) ?? true)) {
    const own = await compare(comparison, scratch, faults);
    for (const row of own) console.error(row.join(" | "));
    rows.push(...own);
  }
  const header = [
    "Work",
    "Options",
    "specstat, ms",
    "Peer",
    "Peer, ms",
    "Ratio",
    "Of the fastest runs",
    "Target",
    "Answers differ by",
  ];
  return { text: table(header, rows), faults };
}

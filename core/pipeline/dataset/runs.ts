// Pools the epochs of several recordings, as if the recordings had been made one after another.
import { SpecstatError, type Warning } from "../../errors.ts";
import { concatenated } from "../../numerics/vectors.ts";
import type { Epochs, SampledEpochs } from "../../signals/epochs.ts";
import { quoted } from "../../suggestions.ts";
import type { CandidateGroup, CandidateSignal } from "./candidates.ts";
import type { GroupPlan } from "./groups.ts";

type Run = CandidateGroup & Required<Pick<CandidateGroup, "timing">>;

function joinedEpochs(runs: readonly Epochs[]): Epochs {
  const count = runs.reduce((total, run) => total + run.count, 0);
  if (runs[0].kind === "spikes")
    return { ...runs[0], count, times: runs.flatMap((run) => (run.kind === "spikes" ? run.times : [])) };
  const sampled = runs as readonly SampledEpochs[];
  const places = sampled.flatMap((run) => Array.from({ length: run.count }, (_, epoch) => ({ run, epoch })));
  return {
    ...runs[0],
    count,
    read: (index, out) => places[index].run.read(places[index].epoch, out),
    origin() {
      const origins = sampled.map((run) => run.origin?.());
      return origins.every(Boolean) ? origins : undefined;
    },
  };
}

function joinedSignal(runs: readonly CandidateSignal[]): CandidateSignal {
  return {
    ...runs[0],
    faults: runs.flatMap(({ faults }) => faults),
    peaks: concatenated(runs.map(({ peaks }) => peaks)),
    ranges: runs[0].ranges && concatenated(runs.flatMap(({ ranges }) => ranges ?? [])),
    keep(indices) {
      let end = 0;
      const kept = runs.map((run) => {
        const first = end;
        end += run.faults.length;
        return run.keep(indices.filter((index) => index >= first && index < end).map((index) => index - first));
      });
      return joinedEpochs(kept as Epochs[]);
    },
  };
}

function checkAlike(runs: readonly Run[], field: string): void {
  const [first] = runs;
  for (const run of runs.slice(1)) {
    const [a, b] = [first, run].map(({ recording = "" }) => quoted(recording));
    if (!run.recording || runs.find(({ recording }) => recording === run.recording) !== run) {
      const detail = run.recording
        ? `${b} is listed twice, which would count its epochs twice. Keep one.`
        : "Several recordings are listed, but the signals come from none of them. Name their channels, or leave recording out.";
      throw new SpecstatError("invalid-request", field, detail);
    }
    const odd = run.signals.findIndex(
      ({ sampleRate = 1 }, i) => Math.abs(sampleRate / (first.signals[i].sampleRate ?? 1) - 1) > 1e-6,
    );
    const detail =
      odd >= 0
        ? `Runs are pooled only at one rate, but "${run.signals[odd].field}" has ${first.signals[odd].sampleRate} Hz in ${a} and ${run.signals[odd].sampleRate} Hz in ${b}. Resample one, or analyse them apart.`
        : Math.abs(run.timing.seconds / first.timing.seconds - 1) > 1e-6 &&
          `Epochs last ${first.timing.seconds} s in ${a} and ${run.timing.seconds} s in ${b}. Set epochs.seconds to cut equal ones.`;
    if (detail) throw new SpecstatError("shape-mismatch", field, detail);
  }
}

/** A run need not hold every condition, so one that lacks the event is passed over if another has it. */
function cutRuns(plans: readonly GroupPlan[], cut: (plan: GroupPlan) => CandidateGroup, warnings: Warning[]): Run[] {
  const lacking: SpecstatError[] = [];
  const runs = plans.flatMap((plan) => {
    try {
      return cut(plan) as Run;
    } catch (error) {
      if (plans.length === 1 || !(error instanceof SpecstatError)) throw error;
      const named = new SpecstatError(error.code, error.field, `In ${quoted(plan.recording ?? "")}: ${error.message}`);
      if (error.code !== "unknown-event") throw named;
      lacking.push(named);
      return [];
    }
  });
  if (runs.length === 0) throw lacking[0];
  for (const { message } of lacking)
    warnings.push({ code: "run-unused", message: `${message} That run gave no epochs.` });
  return runs;
}

/** One group for each list of runs. If any has several, all groups share one clock, on which the runs follow each other. */
export function pooledGroups(
  groups: readonly (readonly GroupPlan[])[],
  cut: (plan: GroupPlan) => CandidateGroup,
  warnings: Warning[],
): CandidateGroup[] {
  if (groups.every((plans) => plans.length === 1)) return groups.map(([plan]) => cut(plan));
  const cuts = groups.map((plans) => cutRuns(plans, cut, warnings));
  const runStarts = new Map<string | undefined, number>();
  let end = 0;
  for (const { recording, timing } of cuts.flat()) {
    if (runStarts.has(recording)) continue;
    runStarts.set(recording, end);
    end += timing.recordingSeconds;
  }
  return cuts.map((runs, g) => {
    checkAlike(runs, groups[g][0].path("recording"));
    const [{ timing, signals }] = runs;
    const isTogether = runs.every((run) => Math.abs(run.timing.startSeconds - timing.startSeconds) < 1e-6);
    const longestRun = Math.max(...runs.map((run) => run.timing.tiling?.longestRun ?? 0));
    return {
      ...runs[0],
      recording: runs[0].recording && [...runStarts.keys()].join(" + "),
      signals: signals.map((_, i) => joinedSignal(runs.map((run) => run.signals[i]))),
      timing: {
        ...timing,
        startSeconds: isTogether ? timing.startSeconds : 0,
        tiling: timing.tiling && { ...timing.tiling, longestRun },
        starts: runs.flatMap((run) => run.timing.starts.map((start) => start + (runStarts.get(run.recording) ?? 0))),
        recordingSeconds: end,
        runStarts: [...runStarts.values()],
      },
    };
  });
}

import type { Budget } from "../../budget.ts";
import { refuse, SpecstatError, type Warning } from "../../errors.ts";
import type { CoefficientCache } from "../coefficient-cache.ts";
import type { Input } from "../input.ts";
import type { Montage } from "../montage.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest } from "../schema/request.ts";
import { isCoefficients } from "../schema/signal.ts";
import { checkArtefacts } from "./artefacts.ts";
import type { CandidateGroup, Signal } from "./candidates.ts";
import { planChannels } from "./channel-plans.ts";
import { inCommonUnits } from "./common-units.ts";
import { epochCandidates } from "./epoch-candidates.ts";
import { setAsideFlatChannels } from "./flat-channels.ts";
import { checkGroupCount, type GroupPlan, type NamedSignal, planGroups } from "./groups.ts";
import { provenanceOf } from "./provenance.ts";
import type { FindRecording, Loaded } from "./recordings.ts";
import { pooledGroups } from "./runs.ts";
import { checkedPeak, equalised, groupName, type Screened, screen } from "./screening.ts";
import { readyGroups } from "./table-groups.ts";
import { type Wiring, wiringOf } from "./wiring.ts";

export interface DatasetSignal extends Pick<NamedSignal, "role" | "field"> {
  data: Signal;
  /** The largest absolute value, which sets the size of rounding errors. */
  peak: number;
  /** For a channel of a recording. */
  wiring?: Wiring;
}

export interface Group
  extends Pick<CandidateGroup, "label" | "timing" | "recording" | "subjects">,
    Pick<Screened, "kept" | "leftOut"> {
  n: number;
  /** x, then y, then each of `given`. With a montage, its channels stand in place of x, and with pairs of y too. */
  signals: DatasetSignal[];
}

/** The observations of a request, checked and ready to transform. `timing` and `subjects` cover only those kept. */
export interface Dataset {
  groups: Group[];
  paired: boolean;
  /** With `channels` or `pairs`. `siteDataset` gives what a method sees of one. */
  montage?: Montage;
  /** Of x. */
  unit?: string;
  cache?: CoefficientCache;
}

function checkFields(request: DatasetRequest, input: Input, plans: readonly GroupPlan[]): void {
  const signals = plans.flatMap((plan) => plan.signals);
  const odd = signals.find((signal) => isCoefficients(signal.request) !== isCoefficients(signals[0].request));
  if (odd)
    refuse(
      odd.field,
      `Of "${signals[0].field}" and "${odd.field}", only one holds ready coefficients. Send every signal in the same form.`,
    );
  for (const field of ["groupBy", "pairBy"] as const) {
    if (request[field] === undefined || isCoefficients(signals[0].request)) continue;
    refuse(
      field,
      `${field} is for a table of coefficients, as in x: {"re": "re", "im": "im"}. To compare parts of a recording, use groups with epochs.event.`,
    );
  }
  const pooled = plans.find((plan, i) => plan.group === plans[i - 1]?.group);
  if (pooled && isCoefficients(signals[0].request))
    refuse(pooled.path("recording"), "Only recordings of samples are pooled. Put the coefficients in one table.");
  if (request.pairBy !== undefined && request.paired === false) {
    refuse(
      "pairBy",
      "pairBy matches rows across groups, but this request treats the groups as separate. Leave pairBy out, or use a paired test.",
    );
  }
  if (request.removeLines !== undefined && isCoefficients(signals[0].request))
    refuse("removeLines", "Lines are removed from samples, and these are ready coefficients. Leave removeLines out.");
  if (asList(request.rectify).some((role) => !input.signals.includes(role)))
    refuse("rectify", 'This method has no "y" to rectify. Take it out of rectify.');
}

function checkEnough(candidates: CandidateGroup, { kept, explanation }: Screened, name: string, least: number): void {
  if (kept.length >= least) return;
  const { field, faults } = candidates.signals[0];
  let fix = "Send more observations.";
  if (candidates.timing && faults.length === 0)
    fix = "No epoch fits in the data: check epochs.seconds, the times in epochs, and sampleRate.";
  else if (candidates.timing) fix = "Send more trials, or set a shorter epochs.seconds to cut more from the data.";
  const detail = `This method needs at least ${least} ${least === 1 ? "epoch" : "epochs"}, and ${name} has ${kept.length} of "${field}". ${explanation} ${fix}`;
  throw new SpecstatError("too-few-epochs", field, detail.replace("  ", " "));
}

function checkComparable(groups: readonly Group[]): void {
  const sizeOf = ({ signals: [{ data }] }: Group): number =>
    data.kind === "ready" ? data.bins : data.length / data.sampleRate;
  const odd = groups.find((group) => Math.abs(sizeOf(group) / sizeOf(groups[0]) - 1) > 1e-9);
  if (!odd) return;
  const [what, fix] = odd.timing
    ? ["seconds an epoch", "Give every group the same epochs.seconds."]
    : ["bins", "Send the same bins for every group."];
  const detail = `Groups must share their frequencies, but one has ${sizeOf(groups[0])} ${what} and another ${sizeOf(odd)}. ${fix}`;
  throw new SpecstatError("shape-mismatch", odd.signals[0].field, detail);
}

export function buildDataset(
  request: DatasetRequest,
  input: Input,
  findFile: FindRecording,
  budget: Budget,
  warnings: Warning[],
): Dataset {
  if (request.groupBy === undefined || request.groups?.length)
    checkGroupCount(request.groups?.length || 1, input, "groups");
  const {
    runs: planned,
    montage: asked,
    find,
  } = planChannels(request, planGroups(request, input), findFile, budget, warnings);
  checkFields(request, input, planned);
  const plans = inCommonUnits(planned, find);
  const used = new Set<Loaded>();
  const use: FindRecording = (name, field) => {
    const loaded = find(name, field);
    used.add(loaded);
    return loaded;
  };
  const runs = [...new Set(plans.map(({ group }) => group))].map((g) => plans.filter(({ group }) => group === g));
  const cut = isCoefficients(plans[0].signals[0].request)
    ? readyGroups(plans, request, input, use, budget)
    : pooledGroups(runs, (plan) => epochCandidates(plan, request, use, budget, warnings), warnings);
  const { groups: candidates, montage } = asked ? setAsideFlatChannels(cut, asked, input, warnings) : { groups: cut };
  const provenance = provenanceOf(plans, used, find);
  warnings.push(...provenance.warnings);
  const paired = (request.paired ?? request.pairBy !== undefined) && candidates.length > 1;
  const screened = screen(candidates, paired, input, warnings);
  for (const [g, group] of candidates.entries())
    checkEnough(group, screened[g], groupName(group.label, g, candidates.length), input.leastEpochs);
  const chosen =
    request.equalise === undefined ? screened : equalised(screened, request.equalise, request.seed, warnings);
  const groups = chosen.map(({ kept, leftOut }, g): Group => {
    const { label, signals, timing, recording, subjects } = candidates[g];
    return {
      label,
      recording,
      kept,
      leftOut,
      n: kept.length,
      signals: signals.map((signal, i) => ({
        role: signal.role,
        field: signal.field,
        peak: checkedPeak(signal, kept),
        data: signal.keep(kept),
        wiring: timing && wiringOf(runs[g][0].signals[i], runs[g][0], find),
      })),
      timing: timing && { ...timing, starts: kept.map((i) => timing.starts[i]) },
      subjects: subjects && kept.map((i) => subjects[i]),
    };
  });
  checkComparable(groups);
  const dataset = { groups, paired, montage, unit: provenance.unit ?? request.unit };
  checkArtefacts(candidates, dataset, input, warnings);
  return dataset;
}

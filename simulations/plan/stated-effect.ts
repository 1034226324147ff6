// Data sets simulated with a stated effect, and tested at its one frequency.
import { refuse } from "../../core/errors.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { rounded } from "../../core/report/place.ts";
import { listed } from "../../core/suggestions.ts";
import { familyOf } from "../calibrate/choice.ts";
import { type Test, type TestRequest, withinRequest } from "../calibrate/subject.ts";
import { type Experiment, parseExperiment } from "../harness/experiment.ts";
import { runReplicates } from "../harness/replicates.ts";
import type { Design } from "./design.ts";
import { EFFECT_MODELS, type EffectModel } from "./effect-models.ts";
import type { Effect } from "./schema.ts";

type Options = TestRequest & { expectedPhase?: number; neighbours?: number; skip?: number };

const DATA =
  "describes data, and with effect the data are simulated. Leave it out, or leave effect out to plan from pilot data.";
const ONE_CELL =
  "has no place in a plan for one frequency. Leave it out; to allow for several, divide alpha by their number.";
const NOT_WITH_EFFECT: [string, string[]][] = [
  [
    DATA,
    [
      "x",
      "y",
      "given",
      "groups",
      "recording",
      "sampleRate",
      "epochs",
      "read",
      "timeAxis",
      "rectify",
      "groupBy",
      "pairBy",
      "background",
      "mu",
    ],
  ],
  [ONE_CELL, ["frequencies", "harmonics", "correction", "clusterAlpha", "adjacency"]],
  ["is drawn anew for each replicate. Set seed beside method instead.", ["seed"]],
];

function checkOptions(asked: Record<string, unknown>, { transform }: Options, { isTone }: EffectModel): void {
  for (const [why, names] of NOT_WITH_EFFECT) {
    const name = names.find((field) => field in asked);
    if (name) refuse(`request.${name}`, `"request.${name}" ${why}`);
  }
  if (!transform) return;
  if (isTone)
    refuse(
      "request.transform",
      "This effect is stated for one untapered coefficient an epoch. Leave transform out, or plan from pilot data.",
    );
  if (transform.type === "morlet" || transform.windowSeconds || transform.stepSeconds)
    refuse(
      "request.transform",
      "One cell of a time-frequency map has the power of one frequency of a spectrum. Leave out the wavelet or the window.",
    );
  if (transform.type === "multitaper" && transform.halfBandwidthHz)
    refuse(
      "request.transform.halfBandwidthHz",
      "Simulated epochs have no length of yours. Set timeBandwidth to halfBandwidthHz × your epochs' seconds.",
    );
}

function checkEffect(
  { id, stages }: Test,
  effect: Effect,
  { needs, allows }: EffectModel,
  groups: number,
  paired: boolean,
): void {
  const takes = `${id} takes ${needs.join(" and ")}${allows.length > 0 ? `, and may take ${listed(allows)}` : ""}.`;
  const stray = (Object.keys(effect) as (keyof Effect)[]).find(
    (name) => !needs.includes(name) && !allows.includes(name),
  );
  if (stray) refuse(`effect.${stray}`, `Leave effect.${stray} out: ${takes}`);
  const missing = needs.find((name) => effect[name] === undefined);
  if (missing) refuse(`effect.${missing}`, `Set effect.${missing}: ${takes}`);
  const [least, most] = stages.input.groups;
  if (groups < least || groups > most)
    refuse(
      "effect.groups",
      `${id} takes ${least === most ? least : `${least} to ${most}`} groups. Change effect.groups.`,
    );
  if (groups === 1 && Array.isArray(effect.coherency))
    refuse("effect.coherency", `${id} has one group, so give one number.`);
  if (groups === 1 && paired) refuse("effect.groups", "Pairs need two groups or more. Set effect.groups.");
  if (effect.correlation && !paired)
    refuse("effect.correlation", "A correlation is between paired responses. Set request.paired, or leave it out.");
  if (familyOf(id) === "power" && (effect.powerRatio ?? 1) < 1)
    refuse("effect.powerRatio", "An oscillation adds to the background, so the ratio is at least 1.");
}

/** Enough that the tapers, or the neighbouring bins, keep clear of 0 and Nyquist. */
function samplesFor({ transform, neighbours = 0, skip = 0 }: Options): number {
  const halfWidth = transform?.type === "multitaper" ? 2 * (transform.timeBandwidth ?? 3) : neighbours + skip + 1;
  return 4 * Math.max(8, Math.ceil(halfWidth));
}

function parsedOptions(test: Test, asked: unknown): Options {
  try {
    return parseRequest(test.request, asked) as Options;
  } catch (error) {
    throw withinRequest(error);
  }
}

export function statedEffect(test: Test, asked: Record<string, unknown>, effect: Effect, seed: number): Design {
  const family = familyOf(test.id);
  if (test.id.endsWith("/spike-ppc"))
    refuse(
      "effect",
      "This test's power depends on the firing rate and on the field's noise. Leave effect out, and send pilot data.",
    );
  if (test.id === "power-difference/baseline")
    refuse(
      "effect",
      "This test's power depends on the baseline's length and on the windows. Leave effect out, and send pilot data.",
    );
  if (test.id === "coherence/cross-spectrum")
    refuse(
      "effect",
      "This test's power depends on the epochs' length and their whole spectrum. Leave effect out, and send pilot data.",
    );
  const model = EFFECT_MODELS[test.id] ?? EFFECT_MODELS[family];
  const options = parsedOptions(test, asked);
  const [groups, paired] = [effect.groups ?? test.stages.input.groups[0], Boolean(options.paired)];
  checkOptions(asked, options, model);
  checkEffect(test, effect, model, groups, paired);
  const samples = samplesFor(options);
  const hertz = samples / 4;
  const [first, others = {}] = model.models(effect, { samples, expectedPhase: options.expectedPhase ?? 0 });
  const { paired: _, ...request } = asked;
  const experiment = parseExperiment({
    method: test.id,
    // The power family compares a frequency with the others, so it needs them all.
    request: {
      ...request,
      ...(family === "power" ? { transform: { taper: "rectangular" } } : { frequencies: [hertz] }),
    },
    signals: { sampleRate: samples, ...(groups === 1 && first) },
    ...(groups > 1 && { groups: [first, ...Array(groups - 1).fill(others)] }),
    paired,
    hypothesis: "alternative",
    cells: { fromHz: hertz, toHz: hertz },
  });
  const sized = (epochs: number): Experiment => ({
    ...experiment,
    models: experiment.models.map((own) => ({ ...own, epochs })),
  });
  const stated = Object.entries(effect).map(
    ([name, value]) =>
      `${name} ${[value]
        .flat()
        .map((item) => rounded(item, 4))
        .join(" against ")}`,
  );
  const among = family === "power" ? ` among ${samples / 2 - 1}` : "";
  return {
    basis: "effect",
    words: `${stated.join(", ")} at one frequency${among} in Gaussian noise`,
    alpha: options.alpha,
    groups,
    settings: { effect: { ...effect, groups }, request: { ...asked, alpha: options.alpha } },
    warnings: () => [],
    detects: (epochs, replicate, budget) =>
      runReplicates({ experiment: sized(epochs), seed, key: `plan ${epochs}` }, replicate, replicate + 1, budget)
        .rejections > 0,
  };
}

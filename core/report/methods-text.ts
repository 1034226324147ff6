// The paragraph for a paper's Methods, from the settings that an answer says it used.
import { type Inferred, inferenceText } from "./inference-text.ts";
import { groupNames } from "./names.ts";
import { channelText, joined, rounded } from "./place.ts";
import { type Transformed, transformText } from "./transform-text.ts";

type Fields = Record<string, unknown>;

interface Epochs {
  seconds?: number;
  overlap?: number;
  fromSeconds?: number;
  toSeconds?: number;
  startSeconds?: number;
  event?: unknown;
  during?: unknown;
  eventSeconds?: unknown;
  maxPeakToPeak?: unknown;
}

export interface Described extends Transformed, Inferred {
  settings: Transformed["settings"] & Fields & { epochs?: Epochs; groups?: Fields[]; conditions?: Fields[] };
  powerRatio?: unknown;
  n: number[];
  leftOut: number[][];
  groups?: { label?: string }[];
}

type Line = string | false | undefined;

const quotedList = (names: unknown): string =>
  [names]
    .flat()
    .map((name) => `"${name}"`)
    .join(" or ");

/** When the epochs lie: 'starting 1.5 s before each "move" event'. */
function placing({ event, during, eventSeconds, startSeconds = 0, fromSeconds, toSeconds }: Epochs): string {
  const events =
    event === undefined ? eventSeconds !== undefined && "each of the listed times" : `each ${quotedList(event)} event`;
  const offset =
    startSeconds === 0 ? "at" : `${rounded(Math.abs(startSeconds), 5)} s ${startSeconds < 0 ? "before" : "after"}`;
  return [
    events && `starting ${offset} ${events}`,
    during !== undefined && `throughout each stretch marked ${quotedList(during)}`,
    fromSeconds !== undefined && `from ${rounded(fromSeconds, 6)} s`,
    toSeconds !== undefined && `up to ${rounded(toSeconds, 6)} s`,
  ]
    .filter(Boolean)
    .join(" ");
}

function signalLines({ settings, channels, pairs }: Described): Line[] {
  const { sampleRate, reference, rectify, given, removeLines, detrend } = settings;
  const sites = pairs ?? channels;
  const referenceOf = (own: unknown): string =>
    own === "average" ? "their average" : joined([own].flat().map((name) => channelText(String(name))));
  return [
    sites &&
      `The analysis covered ${sites.length} ${pairs ? "channel pair" : "channel"}${sites.length > 1 ? "s" : ""}.`,
    typeof sampleRate === "number" && `The signals were sampled at ${rounded(sampleRate, 6)} Hz.`,
    reference !== undefined && `The brain channels were re-referenced to ${referenceOf(reference)}.`,
    removeLines !== undefined &&
      `Sinusoids at ${joined([removeLines].flat().map(String))} Hz were fitted to each epoch and subtracted.`,
    ...["x", "y"].flatMap((role): Line[] => {
      const signal = settings[role] as string | Fields | undefined;
      const own = typeof signal === "object" ? signal : { channel: signal };
      const name =
        typeof own.channel === "string" ? channelText(own.channel) : `The ${role === "x" ? "first" : "second"} signal`;
      return [
        own.reference !== undefined &&
          `${name} was re-referenced to ${referenceOf(own.reference).replace("their", "the")}.`,
        [rectify].flat().includes(role) &&
          `${name} was rectified after removing ${detrend === "linear" ? "each epoch's linear trend" : "its mean"}.`,
      ];
    }),
    given !== undefined &&
      [given].flat().length > 0 &&
      `Further signals were allowed for by linear regression (${[given].flat().length}).`,
  ];
}

function epochLines({ settings }: Described): Line[] {
  const { epochs = {}, groups = settings.conditions ?? [] } = settings;
  const { seconds, overlap, maxPeakToPeak } = epochs;
  if (seconds === undefined && groups.every((group) => !group.epochs)) return [];
  const names = groupNames(
    { groups },
    groups.map(({ label }) => (label === undefined ? undefined : String(label))),
  );
  const places = groups.map((group) => placing({ ...epochs, ...(group.epochs as Epochs) }));
  const own = places.flatMap((text, g) => (text ? `${text} for ${names[g]}` : []));
  const where = new Set(places).size > 1 ? joined(own) : (places[0] ?? placing(epochs));
  const length = seconds === undefined ? "taken" : `${rounded(seconds, 5)} s long`;
  const limits = typeof maxPeakToPeak === "object" ? Object.values(maxPeakToPeak as Fields) : [maxPeakToPeak];
  return [
    `${[`Epochs were ${length}`, overlap && `overlapping by ${rounded(100 * overlap, 4)}%`, where].filter(Boolean).join(", ")}.`,
    maxPeakToPeak !== undefined &&
      `Epochs with a peak-to-peak range above ${limits.join(" or ")}, in the signal's units, were rejected.`,
  ];
}

/** What the observations of a test of epochs are, and what its result speaks of. */
export function epochDesign({ settings, n, leftOut, groups = [], powerRatio }: Described): string {
  const areEpochs = Boolean(settings.transform ?? settings.cycles);
  const noun = areEpochs ? "epochs" : "observations";
  const names = groupNames(
    settings,
    n.map((_, g) => groups[g]?.label),
  );
  const counts = n.length > 1 ? joined(n.map((size, g) => `${size} for ${names[g]}`)) : `${n[0]} in all`;
  const dropped = leftOut.flat().length;
  const scope = areEpochs ? " The result thus speaks of these recordings, and not of a population." : "";
  return `The ${settings.paired ? "paired " : ""}${noun} were the units of inference: ${counts}${dropped > 0 ? `, after leaving out ${dropped}` : ""}.${scope}${powerRatio ? " A difference in decibels is between the means of the epochs' log power." : ""}`;
}

/** `design` says what the observations are. */
export function methodsText(answer: Described, source: string, design: string): string {
  return [
    ...signalLines(answer),
    ...epochLines(answer),
    ...transformText(answer),
    design,
    ...inferenceText(answer, source),
    `The analysis was run in specstat ${answer.settings.version}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

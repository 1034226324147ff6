// Lays every subject's values on one map. Channels are matched by name.
import { SpecstatError, type Warning } from "../../errors.ts";
import { rounded } from "../../report/place.ts";
import { plainName } from "../../signals/channels.ts";
import { unitFactor } from "../../signals/units.ts";
import { listed, quoted } from "../../suggestions.ts";
import type { Axes } from "../cell-map.ts";
import { layOut } from "../layout.ts";
import { channelsOfSite, type Montage, siteCount } from "../montage.ts";
import { MEASURES, type MeasureName } from "./measures.ts";
import type { Reduced } from "./reduce.ts";
import type { Subject } from "./roster.ts";
import type { Study } from "./study.ts";

export interface SubjectValues {
  axes: Axes;
  /** As [subject][condition][cell], for the design's subjects. */
  values: Float64Array[][];
}

function areClose(a: readonly number[] = [], b: readonly number[] = [], slack: number): boolean {
  return a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= slack + 1e-6 * Math.abs(value));
}

/** Refuses a subject whose cells are not those of the first. */
export function checkAlike({ design }: Study, subject: Subject, own: Reduced, first: Reduced): void {
  const differ = (field: string, describe: (reduced: Reduced) => string, fix: string): never => {
    const detail = `Subject ${quoted(subject.id)} has ${describe(own)}, but ${quoted(design.subjects[0].id)} has ${describe(first)}. ${fix}`;
    throw new SpecstatError("shape-mismatch", field, detail);
  };
  const range = (values: number[] = [], what: string, unit: string): string =>
    `${values.length} ${what} from ${rounded(values[0], 5)} to ${rounded(values[values.length - 1], 5)} ${unit}`;
  if (!areClose([own.epochSeconds], [first.epochSeconds], 0))
    differ(
      "epochs.seconds",
      ({ epochSeconds }) => `epochs of ${rounded(epochSeconds, 8)} s`,
      "Set one epochs.seconds that is a whole number of samples for everyone.",
    );
  if (!areClose(own.axes.frequencies, first.axes.frequencies, 0))
    differ(
      "frequencies",
      ({ axes }) => range(axes.frequencies, "frequencies", "Hz"),
      "Set frequencies.max below half of the lowest sample rate.",
    );
  // Times are rounded to each recording's own samples.
  const [earlier = 0, later = earlier] = first.axes.times ?? [];
  if (!areClose(own.axes.times, first.axes.times, (later - earlier) / 4))
    differ(
      "transform.stepSeconds",
      ({ axes }) => range(axes.times, "times", "s"),
      "Give everyone the same epochs.startSeconds, and a step that is a whole number of samples at every rate.",
    );
}

/** The first subject's montage, less the channels that some subject lacks. */
function sharedMontage({ design, request }: Study, montages: readonly Montage[], warnings: Warning[]): Montage {
  const [first] = montages;
  const held = montages.map(({ channels }) => new Set(channels.map(plainName)));
  const names = new Map(montages.flatMap(({ channels }) => channels.map((name) => [plainName(name), name])));
  const gaps = [...names].flatMap(([key, name]) => {
    const lacking = design.subjects.filter((_, s) => !held[s].has(key)).map(({ id }) => id);
    return lacking.length > 0 ? `${quoted(name)} (${listed(lacking, 3)})` : [];
  });
  const kept = [...first.channels.keys()].filter((i) => held.every((own) => own.has(plainName(first.channels[i]))));
  const pairs = first.pairs?.flatMap(([x, y]): [number, number][] =>
    kept.includes(x) && kept.includes(y) ? [[kept.indexOf(x), kept.indexOf(y)]] : [],
  );
  const fact = `missing or marked bad in the subjects named: ${listed(gaps)}`;
  if ((pairs ?? kept).length === 0) {
    const detail = `The subjects share no ${pairs ? "pair of channels" : "channel"}. These are ${fact}. Give the channels the same names for everyone.`;
    throw new SpecstatError("shape-mismatch", "channels", detail);
  }
  const message = `Every subject must have a channel for it to be used, and these are ${fact}. To keep one, interpolate it first, or list those subjects in "exclude".`;
  if (gaps.length > 0) warnings.push({ code: "channels-left-out", message });
  if (kept.length === first.channels.length) return { ...first, flat: [] };
  const placed = kept.map((i) => ({ name: first.channels[i], position: first.positions[i] }));
  const layout = layOut(placed, first.channels, request.layout, []);
  return { channels: placed.map(({ name }) => name), pairs, flat: [], ...layout };
}

const siteKey = (montage: Montage, channels: readonly number[]): string =>
  JSON.stringify(channels.map((channel) => plainName(montage.channels[channel])));

function onMontage({ values, axes }: Reduced, shared: Montage, isSigned: boolean): Float64Array[] {
  const [own, each] = [axes.montage as Montage, axes.rows * axes.columns];
  const sites = (montage: Montage): number[][] =>
    Array.from({ length: siteCount(montage) }, (_, site) => channelsOfSite(montage, site));
  const places = new Map(sites(own).map((channels, site) => [siteKey(own, channels), site]));
  const sources = sites(shared).map((channels) => {
    const same = places.get(siteKey(shared, channels));
    const site = same ?? (places.get(siteKey(shared, channels.toReversed())) as number);
    return { site, sign: same === undefined && isSigned ? -1 : 1 };
  });
  if (sources.length === places.size && sources.every(({ site, sign }, i) => site === i && sign > 0)) return values;
  return values.map((from) =>
    new Float64Array(sources.length * each).map((_, cell) => {
      const { site, sign } = sources[Math.floor(cell / each)];
      return sign * from[site * each + (cell % each)];
    }),
  );
}

/** The subject's values in this unit, where they have one and it can be converted. */
export function inUnit({ measure, request }: Study, own: Reduced, unit: string | undefined): Reduced {
  const factor = own.unit && unit && own.unit !== unit ? unitFactor(own.unit, unit) : undefined;
  if (!factor) return own;
  const shift = measure === "power" && !request.baseline ? 20 * Math.log10(factor) : 0;
  const gain = measure === "amplitude" ? factor : 1;
  return { ...own, unit, values: own.values.map((values) => values.map((value) => gain * value + shift)) };
}

export function joinSubjects(study: Study, all: readonly Reduced[], warnings: Warning[]): SubjectValues {
  const { axes } = all[0];
  for (const [s, own] of all.entries()) checkAlike(study, study.design.subjects[s], own, all[0]);
  if (!axes.montage) return { axes, values: all.map(({ values }) => values) };
  const montages = all.map((own) => own.axes.montage as Montage);
  const montage = sharedMontage(study, montages, warnings);
  const isSigned = Boolean(MEASURES[study.measure as MeasureName].isSigned);
  return {
    axes: { ...axes, montage, cells: siteCount(montage) * axes.rows * axes.columns },
    values: all.map((own) => onMontage(own, montage, isSigned)),
  };
}

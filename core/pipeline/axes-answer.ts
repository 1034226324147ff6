// What an answer says of its axes, and of the settings that its data decided.

import type { Analysis } from "./analysis.ts";
import type { Axes } from "./cell-map.ts";
import { epochDetrend } from "./cell-transform.ts";
import type { Group } from "./dataset/dataset.ts";
import type { Input } from "./input.ts";
import { montageAnswer, siteCount } from "./montage.ts";
import type { DatasetRequest } from "./schema/request.ts";
import { shaped } from "./sheet.ts";

export function usedSettings(
  { transform, groups, paired, warnings }: Analysis,
  request: DatasetRequest,
  input: Input,
): Record<string, unknown> {
  const signals = groups.flatMap((group) => group.signals);
  const rates = new Set(signals.map(({ data }) => (data.kind === "ready" ? undefined : data.sampleRate)));
  const seconds = groups[0].timing?.seconds;
  return {
    detrend: warnings.some(({ code }) => code === "drift-removed") ? request.detrend : epochDetrend(request),
    ...(transform?.settings ?? { detrend: undefined }),
    ...(request.harmonics !== undefined && { frequencies: request.frequencies }),
    ...(rates.size === 1 && { sampleRate: [...rates][0] }),
    ...(seconds !== undefined && { epochs: { ...request.epochs, seconds } }),
    ...("paired" in input.shape && { paired }),
  };
}

function repeatedFlags(flags: Uint8Array, times: number): boolean[] {
  const all = new Array<boolean>(flags.length * times);
  for (let i = 0; i < all.length; i++) all[i] = flags[i % flags.length] > 0;
  return all;
}

export function axesAnswer({
  axes,
  groups,
  unit,
}: {
  axes: Axes;
  groups: readonly Pick<Group, "n" | "leftOut">[];
  unit?: string;
}): Record<string, unknown> {
  const { frequencies, bands, times, edge, montage } = axes;
  const edges = edge && repeatedFlags(edge, siteCount(montage));
  return {
    ...(montage && montageAnswer(montage)),
    ...(frequencies && { frequencies: [...frequencies] }),
    ...(bands && { bands: bands.map((band) => ({ ...band })) }),
    ...(times && { times }),
    ...(unit && { unit }),
    n: groups.map(({ n }) => n),
    leftOut: groups.map(({ leftOut }) => leftOut),
    ...(edges && { edge: shaped(edges, axes) }),
  };
}

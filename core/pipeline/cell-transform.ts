// Chooses the transform for a dataset. Ready coefficients get one that only hands them over.

import { SpecstatError } from "../errors.ts";
import type { Epochs } from "../signals/epochs.ts";
import { rounded } from "../transforms/grid.ts";
import { type KeyedTransform, planTransform } from "../transforms/plan.ts";
import type { Detrend, FrequencySettings, Row, TransformSettings } from "../transforms/transform.ts";
import type { ReadyCoefficients } from "./dataset/candidates.ts";
import type { Dataset } from "./dataset/dataset.ts";
import type { Rules } from "./input.ts";
import { asList } from "./schema/fields.ts";
import { type DatasetRequest, MOST_LISTED } from "./schema/request.ts";

function transformSettings({ transform }: DatasetRequest, { phaseLocked }: Rules): TransformSettings {
  if (transform?.type === "morlet") return transform;
  if (transform?.type !== "multitaper") {
    return { ...transform, type: "fourier", taper: transform?.taper ?? (phaseLocked ? "rectangular" : "hann") };
  }
  if (!phaseLocked) return transform;
  const detail =
    "A phase-locked response has one coefficient an epoch, which several tapers do not give. Use the Fourier or Morlet transform.";
  throw new SpecstatError("invalid-request", "transform.type", detail);
}

/** `harmonics` is how many multiples of each frequency to take, or a list of which. */
function withHarmonics(
  frequencies: FrequencySettings | undefined,
  harmonics: DatasetRequest["harmonics"],
): FrequencySettings | undefined {
  if (harmonics === undefined) return frequencies;
  if (!Array.isArray(frequencies)) {
    throw new SpecstatError(
      "invalid-request",
      "harmonics",
      "harmonics are multiples of listed frequencies. Give frequencies as a list, such as [7].",
    );
  }
  const multiples = typeof harmonics === "number" ? Array.from({ length: harmonics }, (_, i) => i + 1) : harmonics;
  if (frequencies.length * multiples.length > MOST_LISTED) {
    const detail = `The frequencies and their harmonics come to more than ${MOST_LISTED}. List fewer.`;
    throw new SpecstatError("too-large", "harmonics", detail);
  }
  return [...new Set(frequencies.flatMap((hz: number) => multiples.map((multiple) => rounded(hz * multiple, 15))))];
}

export function frequencySettings({ frequencies, harmonics }: DatasetRequest): FrequencySettings | undefined {
  return withHarmonics(
    typeof frequencies === "number" ? asList(frequencies) : (frequencies as FrequencySettings | undefined),
    harmonics,
  );
}

/** What the transform takes from each epoch. With `auto`, any drift is then taken from the coefficients. */
export function epochDetrend({ detrend }: Pick<DatasetRequest, "detrend">): Detrend {
  return detrend === "auto" ? "mean" : detrend;
}

export function planFor(dataset: Dataset, request: DatasetRequest, rules: Rules): KeyedTransform {
  return planTransform(
    {
      transform: transformSettings(request, rules),
      frequencies: frequencySettings(request),
      detrend: epochDetrend(request),
      scaling: rules.phaseLocked ? "amplitude" : "density",
    },
    dataset.groups.flatMap((group) => group.signals.map(({ data }) => data as Epochs)),
  );
}

/** What makes the rows that reach a method. The evoked response is taken from each part, so then they stay apart. */
export function rowSourceFor(transform: KeyedTransform, request: DatasetRequest, rules: Rules): KeyedTransform {
  const isMerged = transform.merged && rules.powerOnly && !request.subtractEvoked;
  return isMerged ? { ...transform, ...transform.merged, key: `${transform.key} merged` } : transform;
}

/** The frequencies that label the bins of ready coefficients, if the request gives them. */
export function readyFrequencies(request: DatasetRequest, bins: number): number[] | undefined {
  const frequencies = frequencySettings(request);
  if (frequencies === undefined || (Array.isArray(frequencies) && frequencies.length === bins)) return frequencies;
  const detail = `With ready coefficients, frequencies only labels the bins. Give a list of ${bins}, or leave it out.`;
  throw new SpecstatError("shape-mismatch", "frequencies", detail);
}

export function* readyRows({ re, im, count, bins }: ReadyCoefficients): Iterator<Row> {
  for (let first = 0; first < bins * count; first += count) {
    yield { re: re.slice(first, first + count), im: im.slice(first, first + count) };
  }
}

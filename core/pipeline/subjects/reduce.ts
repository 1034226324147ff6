// From one subject's recordings to one value a cell in each condition. Nothing of the recordings is kept.
import type { Budget } from "../../budget.ts";
import { refuse, SpecstatError, type Warning } from "../../errors.ts";
import { mapped } from "../../numerics/vectors.ts";
import type { Coefficients } from "../../stats/spectral-moments.ts";
import { planAnalysis } from "../analysis.ts";
import { usedSettings } from "../axes-answer.ts";
import type { Axes } from "../cell-map.ts";
import { type Observations, subtractMeanEpoch } from "../cells.ts";
import { buildDataset, type Dataset } from "../dataset/dataset.ts";
import { checkDistinct, overlappingStarts } from "../dataset/dependence.ts";
import { planGroups } from "../dataset/groups.ts";
import { type FindRecording, loadRecordings, type RecordingSource } from "../dataset/recordings.ts";
import { cellSource } from "../define-analysis.ts";
import { siteCount } from "../montage.ts";
import { mergedWarnings, type SiteWarning } from "../site-warnings.ts";
import { MEASURES, type Measure, type MeasureName, stretchStarts } from "./measures.ts";
import type { Subject } from "./roster.ts";
import { isAgainstZero, type Study } from "./study.ts";
import { blamed, inputOf, inStudyTerms, requestOf } from "./subject-request.ts";

/** Plain data, which a thread or a job's lane can hand back. */
export interface Reduced {
  /** For each condition, one value a cell; NaN where there is none. */
  values: Float64Array[];
  axes: Axes;
  /** In each condition. */
  epochs: number[];
  /** How many epochs each value is from, if that was made equal. */
  stretch?: number;
  /** Of each row. */
  bandwidthsHz: number[];
  epochSeconds: number;
  unit?: string;
  settings: Record<string, unknown>;
  warnings: Warning[];
}

/** Reads the channels that this subject's request takes. */
export async function loadSubject(
  study: Study,
  subject: Subject,
  source: RecordingSource,
  budget: Budget,
): Promise<FindRecording> {
  try {
    const request = requestOf(study, subject);
    return await loadRecordings(request, planGroups(request, inputOf(study)), source, budget);
  } catch (error) {
    throw blamed(study, subject, error);
  }
}

function datasetOf(study: Study, subject: Subject, find: FindRecording, budget: Budget, warnings: Warning[]): Dataset {
  const dataset = buildDataset(requestOf(study, subject), inputOf(study), find, budget, warnings);
  if (dataset.groups[0].signals[0].data.kind === "ready")
    refuse("groups.0.x", 'These are ready coefficients. Send samples, or work out each subject\'s "values" yourself.');
  if (study.measure === "ppc" && isAgainstZero(study) && overlappingStarts(dataset.groups[0])) {
    const detail = "Epochs that overlap share their phases, which lifts ppc above 0. Use epochs that do not.";
    throw new SpecstatError("dependent-epochs", "epochs.overlap", detail);
  }
  return dataset;
}

/** The fewest epochs that the subject has in any condition. */
export function countEpochs(study: Study, subject: Subject, find: FindRecording, budget: Budget): number {
  try {
    return Math.min(...datasetOf(study, subject, find, budget, []).groups.map(({ n }) => n));
  } catch (error) {
    throw blamed(study, subject, error);
  }
}

/** With `losesMean`, less the stretch's own evoked response, so that every stretch has lost as much. */
function stretchOf({ re, im, parts }: Coefficients, first: number, length: number, losesMean: boolean): Coefficients {
  const [ownRe, ownIm] = [re, im].map((values) => {
    const own = values.subarray(first * parts, (first + length) * parts);
    if (!losesMean) return own;
    const copy = mapped(own, (value) => value);
    subtractMeanEpoch(copy, parts);
    return copy;
  });
  return { re: ownRe, im: ownIm, parts };
}

function valuer({ request }: Study, measure: Measure, n: number, length = n): (group: Observations) => number {
  const { subtractEvoked, baseline } = request;
  // Removing the mean of the epochs takes its share of their power with it.
  const lost = subtractEvoked && !baseline && measure.unit === "dB" ? 10 * Math.log10(length / (length - 1)) : 0;
  if (length === n) return ({ x, y }) => measure.value(x, y) + lost;
  const starts = stretchStarts(measure, n, length);
  return ({ x, y }) => {
    let total = 0;
    for (const first of starts) {
      const own = stretchOf(x, first, length, subtractEvoked);
      total += measure.value(own, y === x ? own : stretchOf(y, first, length, subtractEvoked));
    }
    return total / starts.length + lost;
  };
}

function reduced(study: Study, subject: Subject, find: FindRecording, budget: Budget, fewest?: number): Reduced {
  const [request, input, warnings] = [requestOf(study, subject), inputOf(study), [] as Warning[]];
  const dataset = datasetOf(study, subject, find, budget, warnings);
  // Conditions may share their time, as two windows of one trial do.
  checkDistinct({ ...dataset, paired: true }, warnings);
  const planned = planAnalysis(dataset, request, input, budget, warnings);
  const { allAxes: axes, transform, groups } = planned;
  const epochs = groups.map(({ n }) => n);
  const stretch = study.equalised && (fewest ?? Math.min(...epochs));
  const valuers = epochs.map((n) => valuer(study, MEASURES[study.measure as MeasureName], n, stretch));
  const cell = (own: Observations[]): number[] => own.map((group, c) => valuers[c](group));
  const source = cellSource({ cell, input }, planned, request, 0);
  const sites = siteCount(axes.montage);
  budget.spend({ bytes: 8 * axes.cells * groups.length }, "Ask for fewer channels, frequencies or times.");
  source.afford({ from: 0, to: sites }, 1);
  const values = groups.map(() => new Float64Array(axes.cells).fill(Number.NaN));
  const raised: SiteWarning[] = [];
  for (let site = 0; site < sites; site++) {
    const report = source.walk(site, (own, each) => {
      for (const [c, value] of each.entries())
        if (Number.isFinite(value)) values[c][site * planned.axes.cells + own] = value;
    });
    raised.push(...report.warnings.map((warning) => ({ ...warning, site })));
  }
  warnings.push(...mergedWarnings(raised, axes.montage));
  return {
    values,
    axes,
    epochs,
    stretch,
    bandwidthsHz: Array.from({ length: axes.rows }, (_, row) => transform?.bandwidthHz(row) ?? 0),
    epochSeconds: groups[0].timing?.seconds ?? 0,
    unit: dataset.unit,
    settings: usedSettings(planned, { ...request, epochs: study.request.epochs }, input),
    warnings: warnings.map(({ code, message }) => ({ code, message: inStudyTerms(study, subject, message) })),
  };
}

/** `fewest` is the least of every subject's `countEpochs`, for a study that makes them equal across subjects. */
export function reduceSubject(
  study: Study,
  subject: Subject,
  find: FindRecording,
  budget: Budget,
  fewest?: number,
): Reduced {
  try {
    return reduced(study, subject, find, budget, fewest);
  } catch (error) {
    throw blamed(study, subject, error);
  }
}

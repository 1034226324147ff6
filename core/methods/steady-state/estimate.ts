import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import type { Points } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { defineAnalysis } from "../../pipeline/define-analysis.ts";
import { ONE_OR_MORE } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import type { Parsed, sampling } from "../../pipeline/schema/request.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import {
  type AmplitudeInterval,
  bootstrapInterval,
  circularInterval,
  ellipseInterval,
} from "../../stats/amplitude-intervals.ts";
import { affordableBootstrap } from "../intervals.ts";
import { baker2021 } from "../sources.ts";
import { circularityOf } from "./circularity.ts";
import { NO_SCATTER, steadyStateInput } from "./input.ts";
import { forEachCloud, meanColumns, meanOf, responseColumns } from "./responses.ts";

const LEAST_OBSERVATIONS = { bootstrap: 5, ellipse: 3, circular: 2, none: 1 };
type IntervalKind = keyof typeof LEAST_OBSERVATIONS;

const limitColumns = {
  amplitudeLower: quantity(
    "The lower end of the 1 − alpha interval; 0 when a response cannot be told from none.",
  ).optional(),
  amplitudeUpper: quantity("The upper end.").optional(),
  phaseLower: quantity(
    "Not wrapped, so it may pass −π; a whole turn from phaseUpper where the phase is unknown.",
  ).optional(),
  phaseUpper: quantity("Not wrapped, so it may pass π.").optional(),
};

const NON_CIRCULAR: Caution = {
  code: "non-circular",
  message:
    'The scatter is elongated, by the condition index at 0.05, so the circular interval is too short along it. Set interval to "ellipse".',
  leastShare: 0.25,
};

/** Two points always lie on a line. */
function isElongated(clouds: readonly Points[]): boolean {
  const logP = clouds.every(({ re }) => re.length > 2) ? circularityOf(clouds)?.worst.logP : undefined;
  return logP !== undefined && logP < Math.log(0.05 / clouds.length);
}

function chosenInterval(asked: IntervalKind | undefined, { groups }: Analysis): IntervalKind {
  const fewest = Math.min(...groups.map(({ n }) => n));
  const possible = (["bootstrap", "circular"] as const).find((kind) => fewest >= LEAST_OBSERVATIONS[kind]) ?? "none";
  if (asked === undefined || fewest >= LEAST_OBSERVATIONS[asked]) return asked ?? possible;
  const detail = `The ${asked} interval needs at least ${LEAST_OBSERVATIONS[asked]} observations in each group, and one has ${fewest}. Use more, or interval "${possible}".`;
  throw new SpecstatError("too-few-epochs", "interval", detail);
}

function intervalOf(
  kind: IntervalKind,
  request: Parsed<typeof sampling>,
  analysis: Analysis,
): (points: Points, group: number) => AmplitudeInterval | undefined {
  if (kind === "none") return () => undefined;
  if (kind !== "bootstrap")
    return (points) => (kind === "ellipse" ? ellipseInterval : circularInterval)(points, request.alpha);
  const resamples = analysis.groups.map((group) => affordableBootstrap({ ...analysis, groups: [group] }, request, 4));
  return (points, group) => bootstrapInterval(points, resamples[group], request.alpha);
}

export const steadyStateEstimate = defineAnalysis({
  id: "steady-state/estimate",
  kind: "estimate",
  summary: "The amplitude and phase of a phase-locked response, with error bars that hold near zero amplitude too.",
  source: baker2021(),
  assumes: ["independent observations", "for the circular interval, circular scatter"],
  input: steadyStateInput(ONE_OR_MORE, 1, true),
  options: {
    interval: z
      .enum(["bootstrap", "circular", "ellipse", "none"])
      .optional()
      .describe("Bootstrap by default; circular with fewer than 5 observations."),
  },
  columns: {
    amplitude: meanColumns.amplitude
      .describe("For one group: of its mean, in the signal's units. Several are in `groups`.")
      .optional(),
    phase: meanColumns.phase.optional(),
    ...limitColumns,
  },
  groupColumns: { ...responseColumns, ...limitColumns },
  operations: (sizes, { interval }) => (interval === "ellipse" ? 100_000 * sizes.length : 0),
  degenerate: NO_SCATTER,
  cells(analysis, request, report) {
    const kind = chosenInterval(request.interval, analysis);
    const interval = intervalOf(kind, request, analysis);
    forEachCloud(analysis, request.alpha, (clouds, { index }, describe) => {
      const intervals = clouds.map(interval);
      if (kind === "ellipse" && intervals.includes(undefined)) return;
      const groups = clouds.map((points, g) => {
        const [ends, { phase }] = [intervals[g], meanOf(points)];
        const limits = ends && {
          amplitudeLower: ends.lower,
          amplitudeUpper: ends.upper,
          phaseLower: phase - ends.phaseReach[0],
          phaseUpper: phase + ends.phaseReach[1],
        };
        return { ...describe(points, g), ...limits };
      });
      const cautions = [kind === "circular" && isElongated(clouds) && NON_CIRCULAR];
      report(index, { ...(groups.length === 1 && groups[0]), groups, cautions });
    });
    return { settings: { interval: kind } };
  },
});

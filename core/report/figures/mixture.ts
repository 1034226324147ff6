// Empirical Bayes: the histogram of z in its two parts, null and real, and the local false discovery rate below it.
import { rounded } from "../place.ts";
import { type Answer, alphaOf, column, flagged } from "./answer.ts";
import { extentOf } from "./axes.ts";
import { page, type Spec, swatch } from "./page.ts";
import { INK, layer, panel, type Row } from "./panel.ts";
import { pen, REFERENCE, seriesLayers } from "./series.ts";

interface Mixture {
  nullShare: number;
  power: number | null;
  nullMean: number;
  nullSd: number;
  isSigned: boolean;
}

/** Values further from the null than this many of its SDs go in the last bar. */
const REACH = 9;
const NULL_GREY = "#bbbbbb";

export const hasMixture = ({ mixture, z }: Answer): boolean => mixture !== undefined && z !== undefined;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function mixtureFigure(answer: Answer): Spec {
  const { nullShare, power, nullMean, nullSd, isSigned } = answer.mixture as Mixture;
  const [sent, localFdr, significant] = ["z", "localFdr", "significant"].map(
    (name) => column(answer, name) as Float64Array,
  );
  const z = sent.map((value) => Math.max(nullMean - REACH * nullSd, Math.min(nullMean + REACH * nullSd, value)));
  const tests = [...z.keys()].filter((i) => !Number.isNaN(z[i])).sort((a, b) => z[a] - z[b]);
  const [least, to] = extentOf([z, [isSigned ? nullMean - 3 * nullSd : 0, nullMean + 3 * nullSd]]);
  const count = Math.min(80, Math.round(1.5 * Math.sqrt(tests.length)));
  const width = (to - least) / count;
  const [all, real] = [new Float64Array(count), new Float64Array(count)];
  for (const i of tests) {
    const bar = Math.min(count - 1, Math.floor((z[i] - least) / width));
    all[bar] += 1;
    real[bar] += 1 - localFdr[i];
  }
  const bars = (heights: Float64Array): Row[] =>
    Array.from(heights, (y2, bar) => ({ x: least + bar * width, x2: least + (bar + 0.92) * width, y: 0, y2 }));
  const grid = Array.from({ length: 161 }, (_, i) => least + ((to - least) * i) / 160);
  const peak = ((isSigned ? 1 : 2) * nullShare * tests.length * width) / (nullSd * Math.sqrt(2 * Math.PI));
  const curve = { x: grid, y: grid.map((at) => peak * Math.exp(-(((at - nullMean) / nullSd) ** 2) / 2)) };
  const limits = [
    tests.findLast((i) => significant[i] && z[i] < nullMean),
    tests.find((i) => significant[i] && z[i] > nullMean),
  ].flatMap((i) => (i === undefined ? [] : [{ x: z[i] }]));

  const x = { title: isSigned ? "z" : "|z|, from p", domain: [least, to] as [number, number] };
  const [ink, { colour }] = [pen(0, INK), pen(1)];
  const rates = { x: tests.map((i) => z[i]), y: tests.map((i) => localFdr[i]) };
  const panels = [
    panel({ x, y: { title: "Tests", domain: [0, 1.05 * Math.max(peak, ...all)] }, height: 170, isUpper: true }, [
      ...layer({ type: "rect", color: NULL_GREY }, bars(all)),
      ...layer({ type: "rect", color: colour }, bars(real)),
      ...seriesLayers(curve, ink, "line"),
      ...layer(REFERENCE, limits),
    ]),
    panel({ x, y: { title: "Local FDR", domain: [0, 1.04] }, height: 80 }, [
      ...seriesLayers(rates, pen(0), "line"),
      ...layer(REFERENCE, limits),
    ]),
  ];
  const fitted = `Empirical null: mean ${rounded(nullMean, 2)}, SD ${rounded(nullSd, 3)}`;
  const key = [
    { label: "Null", marks: [swatch(NULL_GREY)] },
    { label: "Real effects", marks: [swatch(colour)] },
    { label: answer.settings.null === "empirical" ? fitted : "Theoretical null", marks: [ink.line] },
    ...(limits.length > 0 ? [{ label: "Significant beyond", marks: [REFERENCE] }] : []),
  ];
  const subtitle = [
    `${percent(nullShare)} of ${tests.length} tests are estimated to be null.`,
    `Significant at a false discovery rate of ${alphaOf(answer)}: ${flagged(significant) || "none"}${power === null ? "" : `, with a power of ${percent(power)}`}.`,
    (answer.warnings?.length ?? 0) > 0 && "See the warning in the answer.",
  ];
  const notes = tests.some((i) => z[i] !== sent[i]) ? ["Values beyond the axis are drawn at its end."] : [];
  return page({ title: "Empirical Bayes", subtitle: subtitle.filter(Boolean).join(" ") }, { panels, key, notes });
}

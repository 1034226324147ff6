// The validation figures, drawn in the browser by the code that draws the server's. Loaded only when one is wanted.
import { powerCurveFigure } from "../../core/report/figures/lines.ts";
import { qqFigure } from "../../core/report/figures/qq.ts";
import type { Result } from "../../simulations/harness/published.ts";
import { shortName } from "../catalogue.ts";
import { draw } from "../parts/draw.ts";

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

export function qqPlot(results: Result[], probabilities: number[]): Promise<Blob> {
  const [{ scenario, replicates }] = results;
  const series = results.map(({ method, quantiles = [] }) => ({ label: shortName(method), quantiles, probabilities }));
  return draw(
    qqFigure({ title: "p-values with no true effect", subtitle: `Scenario: ${scenario}.`, replicates, series }),
  );
}

export function rejectionCurves(results: Result[]): Promise<Blob> {
  const [{ hypothesis, alpha, sweep }] = results;
  const label = sweep?.label ?? "";
  const series = [...new Set(results.map(({ method }) => method))].map((method) => {
    const points = results.filter((result) => result.method === method);
    return {
      label: shortName(method),
      x: points.map((point) => point.sweep?.value ?? Number.NaN),
      y: points.map(({ rejectionRate }) => rejectionRate),
      lower: points.map(({ interval }) => interval[0]),
      upper: points.map(({ interval }) => interval[1]),
    };
  });
  const title = `${hypothesis === "null" ? "False positives" : "Power"} against ${label}`;
  const x = { title: capitalised(label), log: /epochs$/i.test(sweep?.axis ?? "") };
  return draw(powerCurveFigure({ title, subtitle: "With 95% intervals.", x, alpha, series }));
}

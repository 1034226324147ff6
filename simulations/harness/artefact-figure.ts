// The README's figure: false positives and power against the share of artefacts, rank against parametric.
import { powerCurveFigure } from "../../core/report/figures/index.ts";
import type { Result } from "./published.ts";

const TESTS = { "coherence/spatial-signed-rank": "Spatial signed rank", "coherence/parametric": "Parametric" };
const PANELS = { null: "No coupling: false positives", alternative: "Coupled: detections, true or not" };

export function artefactFigure(results: readonly Result[]): ReturnType<typeof powerCurveFigure> {
  const series = Object.entries(PANELS).flatMap(([hypothesis, panel]) =>
    Object.entries(TESTS).map(([method, label]) => {
      const points = results.filter(
        (result) =>
          result.method === method && result.hypothesis === hypothesis && result.sweep?.axis === "artefactShare",
      );
      return {
        label,
        panel,
        x: points.map(({ sweep }) => 100 * (sweep?.value ?? 0)),
        y: points.map(({ rejectionRate }) => rejectionRate),
        lower: points.map(({ interval }) => interval[0]),
        upper: points.map(({ interval }) => interval[1]),
      };
    }),
  );
  return powerCurveFigure({
    title: "Tests of coherence under artefacts",
    x: { title: "Epochs with an artefact (%)" },
    alpha: 0.05,
    series,
  });
}

// An answer's figure, drawn in the browser by the code that draws the server's. Loaded only when one is wanted.
import { figureOf } from "../../core/report/figures/index.ts";
import { figureOfCalibration } from "../../simulations/calibrate/figure.ts";
import type { CalibrateAnswer } from "../../simulations/calibrate/schema.ts";
import { draw } from "../parts/draw.ts";

export const drawAnswer = (answer: object): Promise<Blob> =>
  draw("cells" in answer ? figureOfCalibration(answer as CalibrateAnswer) : figureOf(answer));

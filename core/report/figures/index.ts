export { figureOf } from "./answer-figure.ts";
export { type CalibrationInput, calibrationFigure } from "./calibration.ts";
export { type LineInput, type LinesInput, linesFigure, type PowerCurveInput, powerCurveFigure } from "./lines.ts";
export { type MatrixInput, matrixFigure } from "./matrix.ts";
export type { Spec } from "./page.ts";
export { type QqInput, qqFigure } from "./qq.ts";
export { type ScalpInput, scalpFigure } from "./scalp.ts";
export { type FigureOptions, toSvg } from "./svg.ts";

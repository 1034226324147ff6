// A job's figure: that of its only answer, or a matrix of its pairs.
import { figureOf, type Spec } from "../../../core/report/figures/index.ts";
import { invalid } from "../../problems.ts";
import { matrixSpec } from "./matrix.ts";
import { answerPieces, type FinishedAnalysis } from "./output.ts";

/** A value of the table once it is parsed, and its text. */
const VALUE_BYTES = 32;

export async function resultFigure(finished: FinishedAnalysis): Promise<Spec> {
  const { summary, pieces, budget } = finished;
  if (summary.channels) return matrixSpec(finished, summary.channels.map(String));
  if (summary.entries?.length !== 1 || summary.failed > 0)
    throw invalid("format", 'Only a job of one request, or with "pairs": "all", has a figure. Ask for json or csv.');
  const [piece] = answerPieces(pieces, summary.isDivided);
  const [{ cells }] = (await piece.digest()).entries;
  budget.spend({ bytes: VALUE_BYTES * cells * summary.columns.length }, "Ask for json, and draw it with the library.");
  return figureOf(JSON.parse(await piece.answers()), { budget });
}

// A job of pairs as a channel-by-channel picture. Each pair shows its strongest cell.
import type { Column } from "../../../core/pipeline/schema/answer.ts";
import { type MatrixInput, matrixFigure, type Spec } from "../../../core/report/figures/index.ts";
import { cellsOf } from "./answers.ts";
import { pairAt } from "./entries.ts";
import { type FinishedAnalysis, verdictsIn } from "./output.ts";

interface Shown {
  column: string;
  sign: 1 | -1;
  quantity: string;
}

const MAGNITUDE: Shown = { column: "magnitude", sign: 1, quantity: "Largest magnitude of coherence" };
const EVIDENCE: Shown = { column: "log10P", sign: -1, quantity: "Largest −log10 p, uncorrected" };

function largest(column: Column<number> | undefined, sign: number): number | null {
  const values = cellsOf(column ?? []).flatMap((value) => (value === null ? [] : [sign * value]));
  return values.length > 0 ? values.reduce((a, b) => Math.max(a, b)) : null;
}

async function matrixOf({ summary, pieces }: FinishedAnalysis, channels: string[]): Promise<MatrixInput> {
  const { method, overall, columns } = summary;
  const { column, sign, quantity } =
    method.startsWith("coherence/") && columns.includes("magnitude") ? MAGNITUDE : EVIDENCE;
  const pairs: MatrixInput["pairs"][number][] = [];
  let range = "";
  for (const piece of pieces) {
    const verdicts = await verdictsIn(piece, await piece.digest(), overall);
    for (const [i, line] of (await piece.answers()).split("\n").entries()) {
      const answer = JSON.parse(line);
      const [x, y] = pairAt(piece.from + i, channels.length).map((channel) => channels[channel]);
      const significant = verdicts[i]?.significant.flat().includes(true);
      pairs.push({ x, y, value: largest(answer[column], sign), significant });
      if (answer.frequencies) range ||= rangeOf(answer);
    }
  }
  const spots =
    overall &&
    `A spot marks a pair with a significant cell (${overall.correction} across ${overall.cells} cells, α = ${overall.alpha}).`;
  const subtitle = [`Each pair's strongest cell${range}.`, spots].filter(Boolean).join(" ");
  return { title: `All ${pairs.length} pairs of channels`, subtitle, quantity, channels, pairs };
}

function rangeOf({ frequencies, bands }: { frequencies: number[]; bands?: { name: string }[] }): string {
  if (bands) return `, in ${bands.map(({ name }) => name).join(", ")}`;
  const ends = [Math.min, Math.max].map((end) => Number(frequencies.reduce((a, b) => end(a, b)).toPrecision(4)));
  return `, at ${[...new Set(ends)].join(" to ")} Hz`;
}

export async function matrixSpec(finished: FinishedAnalysis, channels: string[]): Promise<Spec> {
  return matrixFigure(await matrixOf(finished, channels), { budget: finished.budget });
}

// The subjects' values in the one cell that a figure shows them in.
import { split } from "../../numerics/vectors.ts";
import type { Fields } from "../results.ts";
import { peakAnswer } from "./answer.ts";
import { meanOf, type Sample } from "./sample.ts";

export function peakOf(sample: Sample, cell: number): Fields | undefined {
  const peak = peakAnswer(sample, cell);
  const levels = peak && split(Float64Array.from(peak.values as number[]), sample.study.design.sizes);
  return levels && { ...peak, means: levels.map((own) => meanOf(sample, own)) };
}

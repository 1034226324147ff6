import { type ModelRequest, signalModel } from "../generators/model.ts";
import { createRandom } from "../generators/random.ts";
import { simulateSamples } from "../generators/simulate.ts";

/** Two independent signals with one spectrum. The same keys give the same samples. */
export function noisePair(
  { sampleRate, seconds }: { sampleRate: number; seconds: number },
  keys: string[],
  noise: ModelRequest["noise"],
): Float64Array[] {
  const model = signalModel.parse({ sampleRate, epochs: seconds, continuous: true, noise });
  const { x, y } = simulateSamples(model, createRandom(...keys));
  return [x[0], y[0]];
}

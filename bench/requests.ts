// Requests of any size for every method in the catalogue.
import { type Method, methods } from "../core/index.ts";
import { coupledEpochs } from "./signals.ts";

export const SAMPLE_RATE = 1000;

type Fields = Record<string, unknown>;

export const signalMethods = (methods as readonly Method[]).filter(({ stages }) => stages);

/** The method's own example, with `epochs` × `samples` of noise for each of its signals and every frequency. */
export function sizedRequest({ example }: Method, epochs: number, samples: number): Fields {
  const signalsLike = (model: Fields, group: number): Fields => {
    const { x, y } = coupledEpochs(epochs, samples, 0.3 + group / 10);
    const given = Array.isArray(model.given) && { given: [coupledEpochs(epochs, samples, 0).y] };
    return { ...("x" in model && { x }), ...("y" in model && { y }), ...given };
  };
  const groups = (example.groups as Fields[] | undefined)?.map(signalsLike);
  return { ...example, ...signalsLike(example, 0), groups, sampleRate: SAMPLE_RATE, frequencies: undefined };
}

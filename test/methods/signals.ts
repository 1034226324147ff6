// Small seeded requests for any method of the catalogue.
import { methods } from "../../core/index.ts";
import { createRandom } from "../../simulations/generators/random.ts";

export const noise = (seed, epochs, samples) => {
  const { normal } = createRandom("noise", seed);
  return Array.from({ length: epochs }, () => Array.from({ length: samples }, normal));
};

export const eachSample = (epochs, change) => epochs.map((epoch, e) => epoch.map((value, t) => change(value, t, e)));

/** White x, and y that follows it one sample late, in noise of its own. */
export function coupled(seed, epochs, samples, strength = 0.8) {
  const x = noise(`${seed}x`, epochs, samples);
  return { x, y: eachSample(noise(`${seed}y`, epochs, samples), (value, t, e) => value + strength * x[e].at(t - 1)) };
}

/** Those that take any sampled signals. */
export const signalMethods = methods.filter(({ id }) => !/^(p-values|subjects)\/|spike-ppc/.test(id));

/** The method's example, with fresh epochs of 64 samples at 64 Hz in place of its own. */
export function requestFor({ example }, seed, epochs = 12) {
  const fresh = (like, g) => {
    const { x, y } = coupled(`${seed}.${g}`, epochs, 64, g === 0 ? 1.2 : 0.5);
    return { x, ...(like.y && { y }), ...(like.given && { given: [noise(`${seed}g`, epochs, 64)] }) };
  };
  const signals = example.groups ? { groups: example.groups.map(fresh) } : fresh(example, 0);
  return { ...example, ...signals, sampleRate: 64, frequencies: [8, 10, 12, 14] };
}

/** The request with each group's signals changed. */
export const withSignals = (request, change) =>
  request.groups
    ? { ...request, groups: request.groups.map((group, g) => ({ ...group, ...change(group, g) })) }
    : { ...request, ...change(request, 0) };

export const codes = (answer) => answer.warnings.map(({ code }) => code);

/** The error that the call throws. */
export function refusal(call) {
  try {
    call();
  } catch (error) {
    return { code: error.code, field: error.field, message: error.message };
  }
  return { code: "no error" };
}

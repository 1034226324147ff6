// Requests on simulated signals, and how often they reject or warn.
import { run } from "../../core/index.ts";
import { signalModel } from "../../simulations/generators/model.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { simulate } from "../../simulations/generators/simulate.ts";
import { binomialInterval } from "../../simulations/harness/verdict.ts";

export const signalsOf = (model, ...seed) => simulate(signalModel.parse(model), createRandom("simulated", ...seed));

/** The request's signals for a method, from one model or from one for each group. */
export function fieldsOf(id, models, seed) {
  const each = [models].flat().map((model, group) => {
    const { sampleRate, x, y } = signalsOf(model, seed, group);
    return {
      sampleRate,
      x,
      ...(/^(coherence|phase)/.test(id) && { y }),
      ...(model.continuous && { epochs: { seconds: 1 } }),
    };
  });
  return Array.isArray(models) ? { groups: each } : each[0];
}

/** `options` may depend on the signals. */
export function answersTo(id, models, options, count) {
  return Array.from({ length: count }, (_, seed) => {
    const fields = fieldsOf(id, models, seed);
    return run(id, { ...fields, ...(typeof options === "function" ? options(fields) : options) });
  });
}

export const warningOf = (answer, code) => answer.warnings.find((warning) => warning.code === code);
export const shareWarned = (answers, code) =>
  answers.filter((answer) => warningOf(answer, code)).length / answers.length;

/** The lower end of the 99.9% interval for the share of answers with a significant cell: above 0.05 only for a fault. */
export function leastErrorRate(answers) {
  const count = answers.filter(({ significant }) => significant.flat().includes(true)).length;
  return binomialInterval(count, answers.length, 0.999)[0];
}

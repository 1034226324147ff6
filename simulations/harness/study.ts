// One simulated study, as the fields of a request. An experiment's groups are its subjects' conditions.
import type { Budget } from "../../core/budget.ts";
import type { Model } from "../generators/model.ts";
import { type People, type Person, simulatePeople } from "../generators/people.ts";
import type { Random } from "../generators/random.ts";
import { simulate, simulationCost } from "../generators/simulate.ts";
import type { Experiment } from "./experiment.ts";

const ADVICE = "Use fewer replicates or subjects, or fewer or shorter epochs.";
const MOST_COHERENCY = 0.95;

function ownModel(model: Model, { sets }: People, { epochs = model.epochs, draw }: Person, condition: number): Model {
  if (sets === "gain") return { ...model, epochs, gain: model.gain * 10 ** (draw(condition) / 20) };
  const coherency = Math.min(MOST_COHERENCY, Math.abs(draw(condition)));
  const coupling = coherency > 0 ? { phase: 0, delaySeconds: 0, ...model.coupling, coherency } : undefined;
  return { ...model, epochs, coupling };
}

function dataFields(
  { models, request }: Experiment,
  model: People,
  people: Person[],
  random: Random,
  budget: Budget,
): object {
  if (model.sets === "values") {
    const { cells, conditions = [{}] } = model;
    const count = cells * people.length * conditions.length;
    budget.spend({ bytes: 16 * count, operations: 100 * count }, ADVICE);
    const valuesIn = (c: number): Float64Array[] =>
      people.map(({ draw }) => new Float64Array(cells).map(() => draw(c)));
    const frequencies = Array.from({ length: cells }, (_, cell) => cell + 1);
    return { frequencies, conditions: conditions.map((_, c) => ({ values: valuesIn(c) })) };
  }
  const takesY = !["power", "amplitude", undefined].includes(request.measure as string) && !("pairs" in request);
  let channels: string[] | undefined;
  const signalsOf = (own: Model): object => {
    budget.spend(simulationCost(own), ADVICE);
    const { sampleRate, x, y, ...rest } = simulate(own, random);
    channels = rest.channels;
    return { sampleRate, x, ...(takesY && { y }) };
  };
  const subjects = people.map((person) => ({
    conditions: models.map((own, c) => signalsOf(ownModel(own, model, person, c))),
  }));
  return { subjects, channels };
}

export function simulatedStudy(experiment: Experiment, model: People, random: Random, budget: Budget): object {
  const total = model.levels.reduce((sum, { n }) => sum + n, 0);
  budget.spend({ bytes: 1000 * total, operations: total * (2000 + 10 * total) }, ADVICE);
  const people = simulatePeople(model, random);
  const names = Object.keys(people[0].variables);
  return {
    ...dataFields(experiment, model, people, random, budget),
    variables: Object.fromEntries(names.map((name) => [name, people.map(({ variables }) => variables[name])])),
    effect: ["score", "group"].find((name) => names.includes(name)),
    covariates: model.covariate && "covariate",
  };
}

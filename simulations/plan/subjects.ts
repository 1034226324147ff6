// Power against the number of subjects: for a stated effect, or by drawing a pilot's subjects with replacement.
import { refuse } from "../../core/errors.ts";
import { type Budget, type Method, SpecstatError, type Warning } from "../../core/index.ts";
import { NO_RECORDINGS, type RecordingSource } from "../../core/pipeline/dataset/recordings.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { planDesign } from "../../core/pipeline/subjects/design.ts";
import type { StudyRequest } from "../../core/pipeline/subjects/schema.ts";
import type { Study } from "../../core/pipeline/subjects/study.ts";
import type { StudyStages } from "../../core/pipeline/subjects/study-method.ts";
import { rounded } from "../../core/report/place.ts";
import { anySignificant, type TestAnswer } from "../calibrate/subject.ts";
import { raised } from "../calibrate/wording.ts";
import { createRandom } from "../generators/random.ts";
import { alphaOf, parseExperiment } from "../harness/experiment.ts";
import { runReplicates } from "../harness/replicates.ts";
import type { Design } from "./design.ts";
import type { Effect } from "./schema.ts";

const OPTIONS = ["alpha", "alternative", "pMethod", "resamples", "spread"];
const FEWEST_IN_PILOT = 6;

export function statedStudy({ id }: Method, asked: Record<string, unknown>, effect: Effect, seed: number): Design {
  const isAnova = id === "subjects/anova";
  const { cohensD, correlation, groups = isAnova ? 3 : 1, ...others } = effect;
  const [stray, data] = [Object.keys(others)[0], Object.keys(asked).find((field) => !OPTIONS.includes(field))];
  if (stray || (cohensD === undefined) === (correlation === undefined) || (correlation !== undefined && groups > 1))
    refuse(
      stray ? `effect.${stray}` : "effect",
      "Across subjects, state cohensD, with groups if there are several; or the correlation with a score.",
    );
  if (data)
    refuse(`request.${data}`, `With a stated effect, request holds only ${OPTIONS.join(", ")}. Leave ${data} out.`);
  if (isAnova ? groups < 2 : groups > 2)
    refuse(
      "effect.groups",
      `${id} takes ${isAnova ? "2 groups or more" : "1 or 2 groups"}. Change groups, or the method.`,
    );
  const alpha = alphaOf(asked);
  const score = correlation === undefined ? undefined : { slope: correlation / Math.sqrt(1 - correlation ** 2) };
  const sized = (n: number) =>
    parseExperiment({
      method: id,
      // So many draws lose little power, and every replicate makes its own.
      request: { resamples: Math.min(1e6, Math.ceil(20 / alpha) - 1), ...asked },
      subjects: { levels: Array.from({ length: groups }, (_, g) => ({ n, mean: g === 0 ? cohensD : 0 })), score },
      hypothesis: "alternative",
    });
  const experiments = new Map<number, ReturnType<typeof sized>>();
  const between = groups > 1 ? ` between one group and ${groups > 2 ? `${groups - 1} others` : "another"}` : "";
  const stated = score
    ? `a correlation of ${rounded(correlation ?? 0, 4)}`
    : `d = ${rounded(cohensD ?? 0, 4)}${between}`;
  return {
    basis: "effect",
    words: `${stated} in one Gaussian value a subject`,
    alpha,
    groups,
    settings: { effect: { ...effect, groups }, request: { ...asked, alpha } },
    warnings: () => [],
    detects(n, replicate, budget) {
      const experiment = experiments.get(n) ?? sized(n);
      experiments.set(n, experiment);
      return runReplicates({ experiment, seed, key: `plan ${n}` }, replicate, replicate + 1, budget).rejections > 0;
    },
  };
}

/** The study of these of its subjects, each with its own values and variables. */
function redrawn(study: Study, picks: readonly number[], seed: number): Study {
  const { design, ready } = study;
  const places = picks.map((s) => design.subjects[s].place);
  const variables = Object.entries(design.variables).map(([name, values]) => [
    name,
    places.map((place) => values[place]),
  ]);
  const request = {
    ...study.request,
    seed,
    exclude: undefined,
    levels: design.effect?.levels,
    variables: Object.fromEntries(variables),
  };
  const subjects = picks.map((_, place) => ({ id: String(place), place }));
  return {
    ...study,
    request,
    design: planDesign(request, subjects, () => undefined, false, []),
    ready: ready && { ...ready, values: places.map((place) => ready.values[place]) },
  };
}

function pilotWarnings(answer: TestAnswer, needed: number | null): Warning[] {
  const [fewest, cells] = [Math.min(...answer.n), answer.significant.flat(2).length];
  const own = raised([
    [
      true,
      "optimistic-pilot",
      "The pilot's subjects stand in for the population, chance and all, so this power tends to be optimistic. Plan for the smallest effect worth finding too, with effect.",
    ],
    [
      !anySignificant(answer),
      "pilot-not-significant",
      "The pilot itself shows no significant effect, so this curve may be one of chance. Do not rely on it.",
    ],
    [
      needed !== null && needed > fewest,
      "beyond-pilot",
      `The answer is more than the pilot's ${fewest} subjects. Take it as a lower limit.`,
    ],
    [
      cells > 1,
      "any-cell",
      `Power here is the chance that any of ${cells} cells is significant. Narrow the channels and frequencies to those that you predict.`,
    ],
  ]);
  return [...own, ...answer.warnings];
}

const NO_FILES: RecordingSource = { sent: [], open: async () => NO_RECORDINGS(undefined, "subjects").recording };

export async function pilotStudy(
  method: Method,
  asked: unknown,
  seed: number,
  budget: Budget,
  recordings = NO_FILES,
): Promise<Design> {
  const stages = method.bySubject as StudyStages;
  const { study, reduced } = await stages.reduce(
    parseRequest(method.request, asked) as StudyRequest,
    recordings,
    budget,
  );
  const answer = stages.divide(study, reduced, budget).whole() as unknown as TestAnswer;
  const { sizes } = study.design;
  if (Math.min(...sizes) < FEWEST_IN_PILOT) {
    const detail = `A pilot needs at least ${FEWEST_IN_PILOT} subjects in each group, and this has ${sizes.join(" and ")}. Send more, or state the effect.`;
    throw new SpecstatError("too-few-subjects", "subjects", detail);
  }
  const firsts = sizes.map((_, g) => sizes.slice(0, g).reduce((a, b) => a + b, 0));
  return {
    basis: "pilot",
    words: `the effect in a pilot of ${sizes.join(" and ")} subjects`,
    alpha: study.request.alpha,
    groups: sizes.length,
    settings: { request: answer.settings },
    warnings: (needed) => pilotWarnings(answer, needed),
    detects(n, replicate, own) {
      const random = createRandom(seed, "pilot", n, replicate);
      const picks = sizes.flatMap((size, g) => Array.from({ length: n }, () => firsts[g] + random.integer(size)));
      try {
        const drawn = stages.divide(
          redrawn(study, picks, random.integer(2 ** 31)),
          picks.flatMap((s) => reduced[s] ?? []),
          own,
        );
        return anySignificant(drawn.whole() as unknown as TestAnswer);
      } catch (error) {
        // A small draw may hold one value of a covariate, and so may a small study.
        if (error instanceof SpecstatError && ["degenerate-data", "too-few-subjects"].includes(error.code))
          return false;
        throw error;
      }
    },
  };
}

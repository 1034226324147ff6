import { expect, test } from "vitest";
import { plan, planAnswer, planCsv } from "../../../simulations/plan/index.ts";
import { specstat } from "../../cli/command-line.ts";
import { gaussian, range } from "../../subjects/people.ts";

const REPLICATES = 500;
/** 3.3 standard errors. */
const near = (power) => 3.3 * Math.sqrt((power * (1 - power)) / REPLICATES);

// From R's power.t.test and power.anova.test, and for r its noncentral t averaged over the score's scatter.
test.each([
  ["subjects/t", { cohensD: 0.5 }, 0.5645],
  ["subjects/t", { cohensD: 0.8, groups: 2 }, 0.6934],
  ["subjects/anova", { cohensD: 0.8 }, 0.7229],
  ["subjects/t", { correlation: 0.5 }, 0.6417],
])("%s with %j has the textbook power at 20 subjects", async (method, effect, power) => {
  const answer = await plan({
    method,
    effect,
    request: { pMethod: "asymptotic" },
    subjects: 20,
    replicates: REPLICATES,
  });
  expect(Math.abs(answer.power[0] - power)).toBeLessThan(near(power));
});

test("a pilot's subjects are drawn with their variables, and the answer counts subjects", async () => {
  const score = gaussian("score", 30, 1).flat();
  const request = { values: gaussian(1, 30, 1, (s) => score[s]), variables: { score }, effect: "score", resamples: 99 };
  const answer = await plan({ method: "subjects/t", request, subjects: [5, 40], replicates: 60 });
  expect(planAnswer.parse(answer)).toMatchObject({ basis: "pilot", subjects: [5, 40], epochs: [] });
  expect([answer.power[0] < 0.6, answer.power[1] > 0.9]).toEqual([true, true]);
  expect(answer.sentence).toContain(`needs ${answer.subjectsNeeded} subjects`);
  expect(planCsv(answer)).toMatch(/^subjects,power/);
});

test("the command tells the plan's subjects and effect from the request's", async () => {
  const { out } = await specstat("plan subjects/rank --effect.cohensD 1 --subjects 6,20 --replicates 50 --format json");
  expect(JSON.parse(out).subjects).toEqual([6, 20]);
});

test.each([
  [{ effect: { coherency: 0.3 } }, "effect.coherency"],
  [{ effect: { cohensD: 1, groups: 3 } }, "effect.groups"],
  [{ effect: { cohensD: 1 }, epochs: [10] }, "epochs"],
  [{ effect: { correlation: 0.5 }, subjects: [2] }, "subjects"],
  [{ request: { values: range(4) } }, "request.subjects"],
  [{ method: "power/rank", effect: { powerRatio: 2 }, subjects: [10] }, "subjects"],
  [{ method: "power/rank", effect: { cohensD: 1 } }, "effect.cohensD"],
  [{}, "effect"],
])("%j is refused", async (body, field) => {
  await expect(plan({ method: "subjects/t", ...body })).rejects.toMatchObject({ field });
});

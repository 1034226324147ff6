import { csvLine } from "../../core/report/table.ts";
import type { Sources } from "../calibrate/subject.ts";
import { preparePlan, tallyPlan } from "./plan.ts";
import type { PlanAnswer } from "./schema.ts";
import { summarisePlan } from "./summary.ts";

export { figureOfPlan } from "./figure.ts";
export { type Plan, type PlanTally, preparePlan, tallyPlan } from "./plan.ts";
export { type PlanAnswer, type PlanRequest, planAnswer, planRequest } from "./schema.ts";
export { summarisePlan } from "./summary.ts";

/** A whole plan at once. */
export async function plan(body: unknown, sources?: Sources): Promise<PlanAnswer> {
  const prepared = await preparePlan(body, sources);
  return summarisePlan(prepared, [tallyPlan(prepared, 0, prepared.replicates)]);
}

export function planCsv(answer: PlanAnswer): string {
  const header = [answer.subjects ? "subjects" : "epochs", "power", "powerLower", "powerUpper"] as const;
  return [header, ...answer.power.map((_, i) => header.map((name) => answer[name]?.[i]))].map(csvLine).join("");
}

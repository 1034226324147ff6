// One run of a method, or of its calibration: what was asked, and the answer.
import type { Warning } from "../../core/errors.ts";
import { toCsv } from "../../core/report/table.ts";
import type { CalibrateAnswer } from "../../simulations/calibrate/schema.ts";
import { fetchJson, type Payload } from "../api.ts";
import type { MethodInfo } from "../catalogue.ts";

export interface Answer {
  n: number[];
  warnings: Warning[];
  sentence?: string;
  methodsText?: string;
  channels?: string[];
  layout?: object;
  significant?: unknown[];
}

export interface Outcome<Answered = Answer> {
  method: MethodInfo;
  call: { path: string; payload: Payload };
  answer: Answered;
}

async function outcomeOf<Answered>(
  method: MethodInfo,
  call: Outcome["call"],
  signal: AbortSignal,
): Promise<Outcome<Answered>> {
  return { method, call, answer: await fetchJson<Answered>(call, signal) };
}

export function analyse(method: MethodInfo, payload: Payload, signal: AbortSignal): Promise<Outcome> {
  return outcomeOf(method, { path: `/v1/${method.id}`, payload }, signal);
}

export function calibrate({ method, call }: Outcome, signal: AbortSignal): Promise<Outcome<CalibrateAnswer>> {
  const payload = { ...call.payload, json: { method: method.id, request: call.payload.json } };
  return outcomeOf(method, { path: "/v1/calibrate", payload }, signal);
}

/** The table that the server would give, without asking it to compute the answer again. */
export function csvOf({ method, answer }: Outcome<object>): Blob {
  const { cells } = answer as Partial<CalibrateAnswer>;
  const layout = cells ? { columns: Object.keys(cells), groupColumns: [] } : method.table;
  return new Blob([toCsv({ layout }, { ...answer, ...cells })], { type: "text/csv" });
}

/** How many cells both answers call significant, and how many only one does. */
export function agreement(first: Answer, second: Answer): { both: number; onlyFirst: number; onlySecond: number } {
  const [a, b] = [first, second].map(({ significant = [] }) => significant.flat(2));
  const both = a.filter((isSignificant, cell) => isSignificant && b[cell]).length;
  return { both, onlyFirst: a.filter(Boolean).length - both, onlySecond: b.filter(Boolean).length - both };
}

import { SpecstatError } from "../core/errors.ts";
import type { AppContext } from "./context.ts";
import { PROBLEM_TYPE, RetryLater, toProblem } from "./problems.ts";

export function problemResponse(thrown: Error, c: AppContext): Response {
  const ours = `The fault is the server's. Try again; if it persists, report request ${c.var.requestId}.`;
  const error = thrown instanceof SpecstatError ? thrown : new SpecstatError("internal-error", undefined, ours);
  if (error instanceof RetryLater) c.header("Retry-After", String(error.seconds));
  if (error.code === "unauthorised") c.header("WWW-Authenticate", 'Bearer realm="specstat"');
  return c.body(JSON.stringify(toProblem(error)), error.status, { "Content-Type": PROBLEM_TYPE });
}

import { SpecstatError } from "../core/errors.ts";
import type { AppContext } from "./context.ts";
import { PROBLEM_TYPE, RetryLater, refusalIn, toProblem } from "./problems.ts";
import { StorageFault } from "./storage/faults.ts";

export function problemResponse(thrown: Error, c: AppContext): Response {
  const ours = `The fault is the server's. Try again; if it persists, report request ${c.var.requestId}.`;
  const error = refusalIn(thrown) ?? new SpecstatError("internal-error", undefined, ours);
  const seconds = (thrown instanceof RetryLater || thrown instanceof StorageFault) && thrown.seconds;
  if (seconds) c.header("Retry-After", String(seconds));
  if (error.code === "unauthorised") c.header("WWW-Authenticate", 'Bearer realm="specstat"');
  return c.body(JSON.stringify(toProblem(error)), error.status, { "Content-Type": PROBLEM_TYPE });
}

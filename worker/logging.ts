import type { MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import type { AppEnv } from "./context.ts";
import { codeOf } from "./problems.ts";
import { Damage, StorageFault } from "./storage/faults.ts";

/** One line a request. It holds nothing that the caller wrote: paths, names and messages can all carry patient data. */
export interface LogEntry {
  requestId: string;
  method: string;
  /** The pattern, as in `/v1/recordings/:id`. */
  route?: string;
  status: number;
  milliseconds: number;
  owner?: string;
  code?: string;
  /** For a fault of the server's: the kind of error and its stack, without its message. */
  stack?: string[];
  /** The key of a damaged object. */
  damaged?: string;
}

export function stackOf({ name, message, stack = "" }: Error): string[] {
  const frames = stack.replace(message, "").split("\n");
  return [name, ...frames.filter((line) => /^\s+at /.test(line)).map((line) => line.trim())];
}

export function logRequests(log: (entry: LogEntry) => void): MiddlewareHandler<AppEnv> {
  return async (c, next) => {
    const [started, requestId] = [Date.now(), crypto.randomUUID()];
    c.set("requestId", requestId);
    await next();
    c.header("X-Request-Id", requestId);
    log({
      requestId,
      method: c.req.method,
      route: matchedRoutes(c).find((route) => route.method !== "ALL")?.path,
      status: c.res.status,
      milliseconds: Date.now() - started,
      owner: c.var.caller?.owner,
      ...(c.error && { code: codeOf(c.error) }),
      ...(c.error && (c.res.status === 500 || c.error instanceof StorageFault) && { stack: stackOf(c.error) }),
      ...(c.error instanceof Damage && { damaged: c.error.key }),
    });
  };
}

// The HTTP API, on web standards alone. A platform supplies storage and a rate limiter.
import { OpenAPIHono } from "@hono/zod-openapi";
import { cors } from "hono/cors";
import { methodNotAllowed } from "hono/method-not-allowed";
import { secureHeaders } from "hono/secure-headers";
import type { Cost } from "../core/budget.ts";
import { SpecstatError } from "../core/errors.ts";
import { quoted, suggestion } from "../core/suggestions.ts";
import { type Access, identifyCaller, type RateLimiter } from "./access.ts";
import type { App, AppContext, AppEnv, MethodRunner, PngRenderer } from "./context.ts";
import type { JobRunner } from "./jobs/runner.ts";
import { type LogEntry, logRequests } from "./logging.ts";
import { createMemoryPool, type Share } from "./memory.ts";
import { problemResponse } from "./problem-response.ts";
import { answerRoutes } from "./routes/answers.ts";
import { jobRoutes } from "./routes/jobs.ts";
import { methodRoutes } from "./routes/methods.ts";
import { recordingRoutes } from "./routes/recordings.ts";
import { referenceRoutes } from "./routes/reference.ts";
import { simulationRoutes } from "./routes/simulations.ts";
import { uploadRoutes } from "./routes/uploads.ts";
import { validationRoutes } from "./routes/validation.ts";
import type { ObjectStore } from "./storage/object-store.ts";
import { retrying } from "./storage/retrying.ts";

const ROUTES: ((app: App, jobs?: JobRunner) => void)[] = [
  methodRoutes,
  answerRoutes,
  recordingRoutes,
  uploadRoutes,
  validationRoutes,
  simulationRoutes,
  jobRoutes,
  referenceRoutes,
];

export interface AppOptions {
  access: Access;
  /** Without one, nothing can be stored. */
  store?: ObjectStore;
  limiter?: RateLimiter;
  log?: (entry: LogEntry) => void;
  /** The memory that requests share, and the work that each may do. A Worker's by default. */
  capacity?: Required<Cost>;
  /** In place of `capacity`: a pool that requests share with the tasks of jobs. */
  openShare?: () => Share;
  /** Without one, there are no jobs. */
  jobs?: JobRunner;
  /** Without one, there is no PNG. A Worker has none: the memory of WebAssembly is never given back. */
  toPng?: PngRenderer;
  /** In place of `runOnRecordings`, where there are threads to share a request among. */
  runMethod?: MethodRunner;
}

function unknownRoute(app: App, { req: { path } }: AppContext): SpecstatError {
  const paths = [...new Set(app.routes.filter((route) => route.method !== "ALL").map((route) => route.path))];
  const family = paths.filter((known) => known.split("/")[2] === path.split("/")[2]);
  const advice = suggestion(path, family.length > 0 ? family : paths);
  return new SpecstatError(
    "not-found",
    undefined,
    `There is no route ${quoted(path)}. ${advice} /docs describes them all.`,
  );
}

export function createApp({ access, store, limiter, log = () => {}, capacity, jobs, ...options }: AppOptions): App {
  const app = new OpenAPIHono<AppEnv>({ strict: false });
  const openShare = options.openShare ?? createMemoryPool(capacity);
  const onMethodNotAllowed = (c: AppContext, allowed: string[]): never => {
    c.header("Allow", allowed.join(", "));
    throw new SpecstatError(
      "method-not-allowed",
      undefined,
      `This route takes ${allowed.join(" or ")}, not ${c.req.method}.`,
    );
  };

  app.onError(problemResponse);
  app.notFound((c) => problemResponse(unknownRoute(app, c), c));
  app.use(logRequests(log));
  app.use(secureHeaders({ strictTransportSecurity: false }));
  app.use(cors({ exposeHeaders: ["Location", "Retry-After", "X-Request-Id"], maxAge: 86_400 }));
  app.use(methodNotAllowed({ app, onMethodNotAllowed }));
  app.use("/v1/*", identifyCaller(access, store && retrying(store), limiter), async (c, next) => {
    c.header("Cache-Control", "no-store");
    c.set("toPng", options.toPng);
    c.set("runMethod", options.runMethod);
    c.set("share", openShare());
    try {
      await next();
    } finally {
      c.var.share.close();
    }
  });
  for (const addRoutes of ROUTES) addRoutes(app, jobs);
  return app;
}

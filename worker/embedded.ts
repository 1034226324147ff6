// What `specstat/app` exports. Hono is bundled, so no type of its own is part of the contract.
import { type AppOptions as AllOptions, createApp as createHonoApp } from "./app.ts";
import { r2Store as bucketStore } from "./cloudflare/r2.ts";
import type { ObjectStore } from "./storage/object-store.ts";

export type { Access, RateLimiter } from "./access.ts";
export type { LogEntry } from "./logging.ts";
export type { ObjectStore };

export type AppOptions = Pick<AllOptions, "access" | "store" | "limiter" | "log" | "capacity">;

export interface App {
  fetch(request: Request): Response | Promise<Response>;
}

/** The HTTP API, to export from a Worker, to serve, or to mount in another app. */
export const createApp: (options: AppOptions) => App = createHonoApp;

/** An R2 binding, whichever release of Cloudflare's types declares it. */
type Bucket = Record<"put" | "get" | "head" | "list" | "delete", (...args: never[]) => Promise<unknown>>;

export const r2Store = bucketStore as (bucket: Bucket) => ObjectStore;

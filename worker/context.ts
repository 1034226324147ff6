import type { OpenAPIHono } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { Budget, RecordingSource } from "../core/index.ts";
import type { Share } from "./memory.ts";
import type { Vault } from "./storage/object-store.ts";

/** Who sent a request. */
export interface Caller {
  /** Safe to log. Absent for a caller who is not known. */
  owner?: string;
  /** The caller's storage. Throws `forbidden`, with the reason, for one who has none. */
  vault(): Vault;
}

export type PngRenderer = (svg: string) => Promise<Uint8Array<ArrayBuffer>>;

/** As `runOnRecordings`. */
export type MethodRunner = (
  id: string,
  request: unknown,
  options: { recordings: RecordingSource; budget: Budget },
) => Promise<Record<string, unknown>>;

/** What the middleware gives every route under /v1. */
export interface AppEnv {
  Variables: { requestId: string; caller: Caller; share: Share; toPng?: PngRenderer; runMethod?: MethodRunner };
}

export type App = OpenAPIHono<AppEnv>;
export type AppContext = Context<AppEnv>;

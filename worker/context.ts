import type { OpenAPIHono } from "@hono/zod-openapi";
import type { Context } from "hono";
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

/** What the middleware gives every route under /v1. */
export interface AppEnv {
  Variables: { requestId: string; caller: Caller; share: Share; toPng?: PngRenderer };
}

export type App = OpenAPIHono<AppEnv>;
export type AppContext = Context<AppEnv>;

import { parentPort } from "node:worker_threads";
import { runReplicates } from "../harness/replicates.ts";
import type { Range } from "./pool.ts";

parentPort?.on("message", ({ point, from, to }: Range) => parentPort?.postMessage(runReplicates(point, from, to)));

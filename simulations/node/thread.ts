import { runReplicates } from "../harness/replicates.ts";
import type { Range } from "./pool.ts";
import { answerCalls } from "./thread-pool.ts";

answerCalls(async ({ point, from, to }: Range) => ({ reply: runReplicates(point, from, to) }));

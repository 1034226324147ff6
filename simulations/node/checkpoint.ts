// Finished ranges of replicates, kept on disk so that an interrupted run can go on.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Tally } from "../harness/tally.ts";

export interface Checkpoint {
  /** `identity` holds everything that the tally depends on. */
  remember(identity: unknown, compute: () => Promise<Tally>): Promise<Tally>;
  /** Removes what this run used, and leaves what other runs have saved. */
  clear(): void;
}

export const NO_CHECKPOINT: Checkpoint = { remember: (_, compute) => compute(), clear: () => {} };

export function openCheckpoint(folder: string): Checkpoint {
  mkdirSync(folder, { recursive: true });
  const used: string[] = [];
  return {
    async remember(identity, compute) {
      const file = join(folder, `${createHash("sha256").update(JSON.stringify(identity)).digest("hex")}.json`);
      used.push(file);
      if (existsSync(file)) return JSON.parse(readFileSync(file, "utf8"));
      const tally = await compute();
      // A rename is all or nothing, so an interruption leaves no half-written range.
      writeFileSync(`${file}.${process.pid}`, JSON.stringify(tally));
      renameSync(`${file}.${process.pid}`, file);
      return tally;
    },
    clear() {
      for (const file of used) rmSync(file, { force: true });
    },
  };
}

// A finished job's summary, and the formats of its result.
import type { Budget } from "../../core/budget.ts";
import type { Formats } from "../formats.ts";
import { Damage } from "../storage/faults.ts";
import type { Vault } from "../storage/object-store.ts";
import type { Finished } from "./kind.ts";
import { kindOf } from "./kinds.ts";
import { openLanes, readLanes } from "./lanes.ts";
import { bytesOf, checkPieces, storedPieces } from "./pieces.ts";
import { type Job, jsonBytes, keys, readText, saveData } from "./stored.ts";

/** summary.json. In version 1 it is the summary alone, and only an analysis with p-values has `adjusted`. */
interface Conclusion {
  summary: unknown;
  hasAdjusted: boolean;
}

export async function saveConclusion(vault: Vault, job: Job, summary: unknown, adjusted?: Float64Array): Promise<void> {
  if (adjusted) await saveData(vault, job, "adjusted", bytesOf(adjusted));
  const conclusion: Conclusion = { summary, hasAdjusted: Boolean(adjusted) };
  await saveData(vault, job, "summary.json", jsonBytes(job.version === 1 ? summary : conclusion));
}

async function readResult(vault: Vault, job: Job): Promise<Conclusion & Pick<Finished<unknown, unknown>, "pieces">> {
  const stored = await readText(vault, job, "summary.json", JSON.parse);
  const lanes = await readLanes(vault, job);
  const [gap] = openLanes(lanes);
  if (gap) throw new Damage(keys.data(vault, job.id, `digests/${gap.next}-*`), "missing");
  const conclusion = job.version === 1 ? { summary: stored, hasAdjusted: Boolean(stored.overall) } : stored;
  return { ...conclusion, pieces: storedPieces(vault, job, lanes) };
}

/** The kind's formats, on what the job has stored. */
export function resultFormats(vault: Vault, job: Job): Formats<Budget> {
  const formats = Object.entries(kindOf(job.kind).formats).map(([name, { mediaType, render }]) => {
    async function renderStored(budget: Budget): Promise<string | ReadableStream<Uint8Array>> {
      const { summary, hasAdjusted, pieces } = await readResult(vault, job);
      const body = await render({ summary, pieces, budget });
      if (typeof body === "string") return body;
      // Once a stream has begun it is too late for a problem document, so all that it may read is checked first.
      await checkPieces(vault, job, pieces);
      for (const piece of hasAdjusted ? pieces : []) await piece.adjusted();
      return body;
    }
    return [name, { mediaType, render: renderStored }];
  });
  return Object.fromEntries(formats);
}

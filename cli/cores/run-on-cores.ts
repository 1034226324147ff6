// `runOnRecordings`, with long work shared among threads. The answer is the same for any number of them.
import { stat } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { type Budget, findMethod, type RecordingSource, runOnRecordings } from "../../core/index.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { withFilesRead } from "../../core/pipeline/subjects/files.ts";
import type { StudyRequest } from "../../core/pipeline/subjects/schema.ts";
import { divide } from "../../core/run.ts";
import type { Report } from "../progress.ts";
import { crewOf } from "./crew.ts";
import { prepaid } from "./prepaid.ts";
import { answerTogether } from "./shared-map.ts";
import { noted } from "./shared-recordings.ts";
import { reduceTogether } from "./shared-subjects.ts";
import type { Briefing, Step } from "./steps.ts";
import type { Team } from "./team.ts";

/** About twice the time that a thread takes to start. */
const LEAST_MS = 1000;
/** Left alone, each thread's heap fills with far more garbage before it is collected. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };

export interface CoreOptions extends Partial<Pick<Team, "threads" | "leastMs">> {
  budget: Budget;
  recordings: RecordingSource;
  /** For a study whose `recordings` are on disk: what they were opened from. */
  paths?: readonly string[];
  report?: Report;
}

/** A pipe can be read only once. */
async function canBeReadAgain(paths: readonly string[]): Promise<boolean> {
  const found = await Promise.all(paths.map((path) => stat(path)));
  return found.every((entry) => entry.isFile() || entry.isDirectory());
}

export async function runOnCores(id: string, request: unknown, options: CoreOptions): Promise<Record<string, unknown>> {
  const { recordings, budget: purse, paths, report, threads = availableParallelism(), leastMs = LEAST_MS } = options;
  const { stages, bySubject, request: schema } = findMethod(id);
  if (!stages && !bySubject) return runOnRecordings(id, request, { recordings, budget: purse });
  const [budget, read] = [prepaid(purse), noted(recordings)];
  const asked = bySubject && (await withFilesRead(parseRequest(schema, request) as StudyRequest, recordings, budget));
  let workerData: Briefing | undefined;
  const crew = crewOf<Step>(() => {
    const bytes = (purse.spareBytes?.() ?? 0) / threads;
    workerData ??= asked ? { id, request: asked, paths, bytes } : { id, request, recordings: read.shared(), bytes };
    return new Worker(new URL("./crew-thread.ts", import.meta.url), { workerData, resourceLimits: RESOURCE_LIMITS });
  });
  const team = { crew, threads, leastMs, report };
  try {
    if (!bySubject || !asked) {
      const division = await divide(id, request, { recordings: read.recordings, budget });
      return await answerTogether(team, division, { budget, purse });
    }
    const study = bySubject.plan(asked, budget);
    const readers = paths && (await canBeReadAgain(paths)) ? team : { ...team, threads: 1 };
    const reduced = study.ready ? [] : await reduceTogether(readers, study, recordings, budget);
    report?.("Analysing across subjects");
    return await answerTogether(team, bySubject.divide(study, reduced, budget), { budget, purse }, reduced);
  } finally {
    await crew.close();
  }
}

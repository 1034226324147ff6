import type { VNode } from "preact";
import { type Fields, fetchJson, type Payload } from "../api.ts";
import type { MethodInfo } from "../catalogue.ts";
import type { Job } from "../jobs/job.ts";
import { Progress } from "../parts/notices.tsx";
import { useTask } from "../use-task.ts";

export const JOB_NOTICE = "A job stores your recording on the server until you delete the job.";

/** Submits the job, and goes to its page. */
export async function startJob(json: Fields, files: File[]): Promise<void> {
  const { id } = await fetchJson<Job>({ path: "/v1/jobs", payload: { json, files } });
  location.hash = `#/jobs/${id}`;
}

/** For an analysis that is too large for one request. */
export function AsJob({ method, payload: { json, files } }: { method: MethodInfo; payload: Payload }): VNode {
  const task = useTask<void>();
  const start = (): unknown => task.busy || task.start(() => startJob({ method: method.id, request: json }, files));
  return (
    <div class="stack">
      <p class="notice">{JOB_NOTICE}</p>
      <div class="actions">
        <button type="button" onClick={start}>
          Store it and run it as a job
        </button>
      </div>
      <Progress task={task} doing="Starting" />
    </div>
  );
}

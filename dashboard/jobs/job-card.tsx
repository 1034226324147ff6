import type { VNode } from "preact";
import { fetchJson, Problem, send } from "../api.ts";
import { Failure } from "../parts/notices.tsx";
import { useTask } from "../use-task.ts";
import { count } from "../wording.ts";
import { isUnfinished, type Job, jobPath } from "./job.ts";

interface Props {
  job: Job;
  isOpen: boolean;
  onCancelled(): void;
  onDeleted(): void;
}

const TIME = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function JobCard({ job, isOpen, onCancelled, onDeleted }: Props): VNode {
  const task = useTask<void>();
  const path = jobPath(job.id);

  // The call that cancels a job also deletes one that has ended, so look again first.
  async function cancel(): Promise<void> {
    if (isUnfinished(await fetchJson<Job>({ path }))) await send({ path, verb: "DELETE" });
    onCancelled();
  }

  async function remove(): Promise<void> {
    if (job.status === "done" && !confirm("Delete this job, with its result and its files?")) return;
    await send({ path, verb: "DELETE" });
    onDeleted();
  }

  return (
    <article class="card" aria-label={job.id}>
      <div class="spread">
        <div>
          <h2>
            {isOpen ? job.method : <a href={`#/jobs/${job.id}`}>{job.method}</a>}{" "}
            <span class={`badge ${job.status}`} role="status">
              {job.status}
            </span>
          </h2>
          <p class="hint">
            {job.kind} · {count(job.completed)} of {count(job.total)} · {TIME.format(new Date(job.createdAt))} ·{" "}
            <code>{job.id}</code>
          </p>
        </div>
        <div class="actions">
          {!isOpen && job.status === "done" && <a href={`#/jobs/${job.id}`}>See the result</a>}
          <button type="button" onClick={() => task.busy || task.start(isUnfinished(job) ? cancel : remove)}>
            {isUnfinished(job) ? "Cancel" : "Delete"}
          </button>
        </div>
      </div>
      {isUnfinished(job) && <progress aria-label="Progress" value={job.progress} />}
      <Failure problem={task.problem ?? (job.error ? new Problem(job.error) : undefined)} />
    </article>
  );
}

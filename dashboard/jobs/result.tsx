import type { VNode } from "preact";
import type { Warning } from "../../core/errors.ts";
import { fetchAs, fetchJson } from "../api.ts";
import { Downloads } from "../parts/downloads.tsx";
import { Figure, pngOf } from "../parts/figure.tsx";
import { Progress, Warnings } from "../parts/notices.tsx";
import { Sentence } from "../parts/sentence.tsx";
import { useLoaded } from "../use-task.ts";
import { type AnalysisResult, Entries } from "./entries.tsx";
import { type Job, jobPath } from "./job.ts";

/** A calibration or a plan is a list of one answer. */
interface Result {
  results: { sentence?: string; warnings?: Warning[] }[];
}

export function JobResult({ job }: { job: Job }): VNode {
  const call = { path: `${jobPath(job.id)}/result` };
  const result = useLoaded((signal) => fetchJson<Result>(call, signal), [job.id]);
  const figure = useLoaded((signal) => fetchAs("svg", call, signal), [job.id]);
  const files = {
    csv: () => fetchAs("csv", call),
    svg: figure.value,
    png: pngOf(figure.value),
    json: () => fetchAs("json", call),
  };
  const only = result.value?.results.length === 1 ? result.value.results[0] : undefined;
  return (
    <section class="card large" aria-label="Result">
      <div class="spread">
        <h2>Result</h2>
        <Downloads name={job.id} files={files} />
      </div>
      <Figure task={figure} description="The job's figure. The CSV download holds its values." />
      <Progress task={result} doing="Fetching the result" />
      {only?.sentence && <Sentence text={only.sentence} />}
      {job.kind !== "analysis" && <Warnings warnings={only?.warnings} />}
      {result.value && job.kind === "analysis" && <Entries result={result.value as AnalysisResult} />}
    </section>
  );
}

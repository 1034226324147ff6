import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { asProblem, fetchJson, type Problem } from "../api.ts";
import { Progress } from "../parts/notices.tsx";
import { isUnfinished, type Job, jobPath } from "./job.ts";
import { JobCard } from "./job-card.tsx";
import { JobResult } from "./result.tsx";

const POLL_MS = 1500;
const PAGE_SIZE = 20;

interface Listing {
  jobs: Job[];
  nextCursor: string | null;
}

async function fetchListing(opened: string, cursor: string | null, signal: AbortSignal): Promise<Listing> {
  if (opened) return { jobs: [await fetchJson<Job>({ path: jobPath(opened) }, signal)], nextCursor: null };
  return fetchJson({ path: `/v1/jobs?limit=${PAGE_SIZE}${cursor ? `&cursor=${cursor}` : ""}` }, signal);
}

function Jobs({ opened }: { opened: string }): VNode {
  const [query, setQuery] = useState({ cursor: null as string | null });
  const [{ listing, problem }, setState] = useState<{ listing?: Listing; problem?: Problem }>({});
  const refresh = (): void => setQuery((earlier) => ({ ...earlier }));

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let timer: number | undefined;
    const settle = (state: { listing?: Listing; problem?: Problem }, asksAgain: boolean): void => {
      if (signal.aborted) return;
      setState(state);
      if (asksAgain) timer = window.setTimeout(refresh, POLL_MS);
    };
    fetchListing(opened, query.cursor, signal).then(
      (found) => settle({ listing: found }, found.jobs.some(isUnfinished)),
      // A job outlives a restart of the server, so following it does too.
      (error) => settle({ listing, problem: asProblem(error) }, asProblem(error).code === "no-answer"),
    );
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [query]);

  const onDeleted = opened ? (): void => location.replace("#/jobs") : refresh;
  const pageButton = (label: string, cursor: string | null): VNode => (
    <button type="button" onClick={() => setQuery({ cursor })}>
      {label}
    </button>
  );
  return (
    <>
      {problem?.code === "forbidden" ? (
        <p class="notice">Jobs need storage. {problem.message}</p>
      ) : (
        <Progress task={{ busy: !listing && !problem, problem }} doing="Loading" />
      )}
      {listing?.jobs.length === 0 && (
        <p class="card empty">
          There are no jobs. To start one, ask about two signals in <a href="#/analyse">Analyse</a>, then choose “All
          pairs of channels”.
        </p>
      )}
      {listing?.jobs.map((job) => (
        <JobCard key={job.id} job={job} isOpen={Boolean(opened)} onCancelled={refresh} onDeleted={onDeleted} />
      ))}
      {opened && listing?.jobs[0].status === "done" && <JobResult job={listing.jobs[0]} />}
      <div class="actions">
        {query.cursor && pageButton("Newest", null)}
        {listing?.nextCursor && pageButton("Older", listing.nextCursor)}
      </div>
    </>
  );
}

export function JobsPage({ opened }: { opened: string }): VNode {
  return (
    <div class="stack narrow">
      <div>
        {opened && <a href="#/jobs">← All jobs</a>}
        <h1>{opened ? "Job" : "Jobs"}</h1>
        <p class="muted">A job goes on if you close this page. Its files and result are stored until you delete it.</p>
      </div>
      <Jobs key={opened} opened={opened} />
    </div>
  );
}

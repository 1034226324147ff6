import type { JobState } from "../../worker/jobs/lifecycle.ts";

export type Job = JobState["description"];

export const isUnfinished = ({ status }: Job): boolean => status === "queued" || status === "running";

export const jobPath = (id: string): string => `/v1/jobs/${encodeURIComponent(id)}`;

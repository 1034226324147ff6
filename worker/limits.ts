export const MB = 2 ** 20;

/** Every limit of the HTTP API. docs/limits.md states them for users, and a test keeps the two alike. */
export const LIMITS = {
  bodyBytes: 32 * MB,
  nesting: 16,
  formParts: 500,
  /** The plain fields of a form, in all. */
  fieldBytes: 1 * MB,
  /** What requests and caches may hold together. The rest of a Worker's 128 MB is for its code, once all of it has run. */
  memoryBytes: 88 * MB,
  /** About 20 s: a third of `limits.cpu_ms` in wrangler.toml, since the estimates are rough and cores differ. */
  operations: 20e9,
  /** How long a request waits for memory that others hold. */
  queueSeconds: 20,
  /** How long a body may pause. */
  stallSeconds: 15,
  recordingBytes: 2048 * MB,
  recordingFiles: 16,
  partBytes: 8 * MB,
  uploadHours: 24,
  pageSize: 100,
  /** The times listed for each event label. */
  eventTimes: 1000,
  /** For each owner. */
  unfinishedJobs: 25,
  jobJsonBytes: 4 * MB,
  /** Estimated at submission. About 14 hours. */
  jobBillionOperations: 50_000,
  jobEntries: 40_000,
  /** In all of a job's answers. */
  jobCells: 1_500_000,
} as const;

export function formatBytes(bytes: number): string {
  return bytes >= 1024 * MB ? `${Math.ceil((10 * bytes) / (1024 * MB)) / 10} GB` : `${Math.ceil(bytes / MB)} MB`;
}

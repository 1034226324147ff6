// The ways that storage fails.
import { SpecstatError } from "../../core/errors.ts";

const RETRY_SECONDS = 10;

/** Node puts its code in a field, and R2 at the end of the message. The rest of a message may hold a path. */
function codeIn(cause: unknown): string | undefined {
  const { code, message } = Object(cause) as { code?: unknown; message?: unknown };
  return /^E[A-Z]+$/.exec(String(code))?.[0] ?? /\((\d{5,6})\)$/.exec(String(message))?.[1];
}

export const isFullDisk = (cause: unknown): boolean => ["ENOSPC", "EDQUOT"].includes(codeIn(cause) ?? "");

/**
 * The store could not do a call, which says nothing of the data. It is not a `SpecstatError`, so no reader or method
 * takes it for a fault in a file.
 */
export class StorageFault extends Error {
  /** What the caller is told. */
  readonly refusal: SpecstatError;
  /** When to send the request again, unless the disk is full. */
  readonly seconds: number | undefined;

  constructor(cause: unknown) {
    const code = codeIn(cause);
    const detail = isFullDisk(cause)
      ? "The server's disk is full. Delete recordings or jobs that you no longer need, or free some space on it; then try again."
      : `The server's storage is not answering${code ? ` (code ${code})` : ""}. Nothing stored is lost. Try again in ${RETRY_SECONDS} seconds.`;
    super(detail, { cause });
    this.name = `StorageFault ${code ?? ""}`.trim();
    this.refusal = new SpecstatError(isFullDisk(cause) ? "storage-full" : "storage-unavailable", undefined, detail);
    this.seconds = isFullDisk(cause) ? undefined : RETRY_SECONDS;
  }
}

export const isStorageFull = (error: unknown): boolean => error instanceof StorageFault && isFullDisk(error.cause);

/** For a step that a later request or sweep will make up for. */
export function unlessStorageFails(error: unknown): undefined {
  if (error instanceof StorageFault) return undefined;
  throw error;
}

function wayOut(key: string): string {
  const [shelf, , name] = key.split("/");
  const id = name.replace(/\.json$/, "");
  if (shelf === "job-keys") return "Send the job with a new Idempotency-Key.";
  if (shelf === "uploads") return `Remove the upload with DELETE /v1/uploads/${id}, and start it again.`;
  const [route, again] = id.startsWith("job_") ? ["jobs", "submit the job"] : ["recordings", "upload the file"];
  return `Restore it from a backup, or remove what is left with DELETE /v1/${route}/${id} and ${again} again.`;
}

/** An object is not as it was written. */
export class Damage extends SpecstatError {
  readonly key: string;

  constructor(key: string, state: "damaged" | "missing" = "damaged") {
    const fault = state === "missing" ? "is missing, or has been deleted" : "is damaged";
    super("storage-damaged", undefined, `The stored object ${key} ${fault}. ${wayOut(key)}`);
    this.key = key;
  }
}

/** The damage itself, in place of the value that could not be read. */
export function orDamage(error: unknown): Damage {
  if (error instanceof Damage) return error;
  throw error;
}

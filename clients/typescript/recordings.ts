import type { z } from "zod";
import { SpecstatError } from "../../core/errors.ts";
import type { ReadOptions } from "../../core/index.ts";
import type { Contents, recordingSchema, summarySchema } from "../../worker/recordings/description.ts";
import { allPages, asFile, type CallOptions, resumable, type Send, type SentFile } from "./transport.ts";

type Stored = z.infer<typeof recordingSchema>;
type FileOptions = CallOptions & { read?: ReadOptions };
type StoreOptions = FileOptions & {
  /** From 0 to 1. */
  onProgress?(progress: number): void;
  /** From the error that interrupted an upload of the same files. Only the parts that are missing are sent. */
  uploadId?: string;
};

interface Upload {
  id: string;
  parts: { file: string; offset: number; bytes: number; url: string; received: boolean }[];
}

export interface Recordings {
  /** The channels and events of one recording's files. Nothing is stored. */
  inspect(files: readonly SentFile[], options?: FileOptions): Promise<Contents>;
  /** Sends one recording's files in parts, so they may be larger than a request. */
  store(files: readonly SentFile[], options?: StoreOptions): Promise<Stored>;
  get(id: string, options?: CallOptions): Promise<Stored>;
  list(options?: CallOptions): Promise<z.infer<typeof summarySchema>[]>;
  delete(id: string, options?: CallOptions): Promise<void>;
}

const uploadPath = (id: string): string => `/v1/uploads/${encodeURIComponent(id)}`;

/** The server drops the folders from a name, but keeps the order of the files. */
const namesIn = ({ parts }: Upload): string[] => [...new Set(parts.map((part) => part.file))];

/** The server itself removes an upload that fills its disk. */
const isHopeless = (error: unknown): boolean =>
  error instanceof SpecstatError &&
  (["unreadable-file", "storage-full"].includes(error.code) || error.field === "file");

async function reopen(send: Send, id: string, files: File[], signal?: AbortSignal): Promise<Upload> {
  const upload = await send("GET", uploadPath(id), undefined, { signal })
    .json<Upload>()
    .catch((error) => (error.code === "not-found" ? undefined : Promise.reject(error)));
  // It may have been completed, and only the answer lost. Completing it again tells.
  if (!upload) return { id, parts: [] };
  const names = namesIn(upload);
  const sizeOf = (name: string): number =>
    upload.parts.reduce((sum, part) => sum + (part.file === name ? part.bytes : 0), 0);
  const isSame = (name: string, i: number): boolean => files[i].name.endsWith(name) && files[i].size === sizeOf(name);
  if (names.length === files.length && names.every(isSame)) return upload;
  throw new SpecstatError(
    "conflict",
    "uploadId",
    `${id} is an upload of other files. Give those, or leave uploadId out.`,
  );
}

async function finish(
  send: Send,
  upload: Upload,
  files: File[],
  { read, signal, onProgress }: StoreOptions,
): Promise<Stored> {
  const [names, options] = [namesIn(upload), { signal, isUnderWay: true }];
  for (const [i, { file, offset, bytes, url, received }] of upload.parts.entries()) {
    if (!received) await send("PUT", url, files[names.indexOf(file)].slice(offset, offset + bytes), options).text();
    onProgress?.((i + 1) / upload.parts.length);
  }
  return send("POST", `${uploadPath(upload.id)}/complete`, read && { read }, options).json();
}

export function recordingCalls(send: Send): Recordings {
  const pathOf = (id: string): string => `/v1/recordings/${encodeURIComponent(id)}`;
  return {
    inspect: (files, { read, signal } = {}) => send("POST", "/v1/inspect", { read }, { files, signal }).json(),
    async store(sent, options = {}) {
      const [files, { read, signal, uploadId }] = [sent.map(asFile), options];
      const plan = { files: files.map(({ name, size }) => ({ name, bytes: size })), read };
      const { id, parts } = uploadId
        ? await reopen(send, uploadId, files, signal).catch((error) => Promise.reject(resumable(error, { uploadId })))
        : await send("POST", "/v1/uploads", plan, { signal }).json<Upload>();
      try {
        return await finish(send, { id, parts }, files, options);
      } catch (error) {
        const isUnwanted = signal?.aborted ? signal.reason?.name !== "TimeoutError" : isHopeless(error);
        if (!isUnwanted) throw resumable(error, { uploadId: id });
        // The first fault is the one to report, and an upload that cannot be removed now expires.
        await Promise.allSettled([
          send("DELETE", uploadPath(id), undefined, { signal: AbortSignal.timeout(5000) }).text(),
        ]);
        throw error;
      }
    },
    get: (id, options) => send("GET", pathOf(id), undefined, options).json(),
    list: (options) => allPages(send, "recordings", options),
    delete: async (id, options) => void (await send("DELETE", pathOf(id), undefined, options).text()),
  };
}

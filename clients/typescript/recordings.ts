import type { z } from "zod";
import type { ReadOptions } from "../../core/index.ts";
import type { Contents, recordingSchema, summarySchema } from "../../worker/recordings/description.ts";
import { allPages, asFile, type CallOptions, type Send, type SentFile } from "./transport.ts";

type Stored = z.infer<typeof recordingSchema>;
type FileOptions = CallOptions & { read?: ReadOptions };

interface Upload {
  id: string;
  parts: { file: string; offset: number; bytes: number; url: string }[];
}

export interface Recordings {
  /** The channels and events of one recording's files. Nothing is stored. */
  inspect(files: readonly SentFile[], options?: FileOptions): Promise<Contents>;
  /** Sends one recording's files in parts, so they may be larger than a request. `progress` goes from 0 to 1. */
  store(files: readonly SentFile[], options?: FileOptions & { onProgress?(progress: number): void }): Promise<Stored>;
  get(id: string, options?: CallOptions): Promise<Stored>;
  list(options?: CallOptions): Promise<z.infer<typeof summarySchema>[]>;
  delete(id: string, options?: CallOptions): Promise<void>;
}

export function recordingCalls(send: Send): Recordings {
  const pathOf = (id: string): string => `/v1/recordings/${encodeURIComponent(id)}`;
  return {
    inspect: (files, { read, signal } = {}) => send("POST", "/v1/inspect", { read }, { files, signal }).json(),
    async store(sent, { read, signal, onProgress } = {}) {
      const files = sent.map(asFile);
      const plan = { files: files.map(({ name, size }) => ({ name, bytes: size })), read };
      const { id, parts } = await send("POST", "/v1/uploads", plan, { signal }).json<Upload>();
      // The server drops the folders from a name, but keeps the order of the files.
      const names = [...new Set(parts.map((part) => part.file))];
      try {
        for (const [i, { file, offset, bytes, url }] of parts.entries()) {
          await send("PUT", url, files[names.indexOf(file)].slice(offset, offset + bytes), { signal }).text();
          onProgress?.((i + 1) / parts.length);
        }
        return await send("POST", `/v1/uploads/${id}/complete`, undefined, { signal }).json();
      } catch (error) {
        // The first fault is the one to report, and an upload that cannot be removed now expires.
        await Promise.allSettled([send("DELETE", `/v1/uploads/${id}`).text()]);
        throw error;
      }
    },
    get: (id, options) => send("GET", pathOf(id), undefined, options).json(),
    list: (options) => allPages(send, "recordings", options),
    delete: async (id, options) => void (await send("DELETE", pathOf(id), undefined, options).text()),
  };
}

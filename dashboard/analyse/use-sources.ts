// The recordings in hand. Files stay in the browser and go with each request, unless the user stores them.
import { useRef, useState } from "preact/hooks";
import { formatBytes, LIMITS } from "../../worker/limits.ts";
import type { Contents } from "../../worker/recordings/description.ts";
import { type Fields, fetchJson, Problem } from "../api.ts";
import type { Source } from "../form/situation.ts";
import { type Task, useTask } from "../use-task.ts";
import { nameOf, recordingsAmong } from "./recordings-among.ts";
import { storeInParts } from "./upload.ts";

/** The files of one recording or more, or the id of a stored one. */
export type Origin = File[] | string;

export interface Sources {
  list: Source[];
  /** The options that they were read with, as request fields. */
  reading: Fields;
  task: Task<void>;
  /** How much of an upload in progress has been sent. */
  stored?: number;
  /** Rises with each `open`, for state that belongs to one choice of files. */
  generation: number;
  /** In place of those in hand. */
  open(origin: (signal: AbortSignal) => Promise<Origin>): void;
  add(origin: Origin): void;
  /** Also tries again what could not be read. With `mayStore`, what is too large to send is stored. */
  reread(reading: Fields, mayStore?: boolean): void;
  remove(recording: string): void;
}

export const NEEDS_STORING = "needs-storing";

/** Leaves room in the body for the request. */
export const MOST_SENT = LIMITS.bodyBytes - 2 ** 16;

const sizeOf = (origin: Origin): number =>
  typeof origin === "string" ? 0 : origin.reduce((sum, { size }) => sum + size, 0);
const originOf = ({ files, recording }: Source): Origin => (files.length > 0 ? files : recording);

const recordingsIn = (origin: Origin): Origin[] => (typeof origin === "string" ? [origin] : recordingsAmong(origin));

export async function inspect(origin: Origin, json: Fields, signal: AbortSignal): Promise<Source> {
  if (typeof origin === "string") {
    const path = `/v1/recordings/${origin}`;
    const contents = await fetchJson<Contents & { files: { name: string }[] }>({ path }, signal);
    return { name: nameOf(contents.files), recording: origin, files: [], contents };
  }
  const name = nameOf(origin);
  if (sizeOf(origin) > MOST_SENT) {
    const detail = `${name} is ${formatBytes(sizeOf(origin))}, and a request can carry ${formatBytes(LIMITS.bodyBytes)}. To analyse it, store it on the server, where it stays until you delete it.`;
    throw new Problem({ code: NEEDS_STORING, field: "file", detail });
  }
  const contents = await fetchJson<Contents>({ path: "/v1/inspect", payload: { json, files: origin } }, signal);
  return { name, recording: name, files: origin, contents };
}

function requireOwnNames(origins: Origin[]): void {
  const names = [...new Set(origins.flat())].map((item) => (typeof item === "string" ? item : item.name));
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice === undefined) return;
  const detail = `There is already a file named "${twice}". Give each its own name.`;
  throw new Problem({ code: "invalid-request", field: "file", detail });
}

export function useSources(): Sources {
  const [read, setRead] = useState({ list: [] as Source[], reading: {} as Fields });
  const [generation, setGeneration] = useState(0);
  const [stored, setStored] = useState<number | undefined>(undefined);
  const wanted = useRef<Origin[]>([]);
  const task = useTask<void>();

  async function inspectAll(origins: Origin[], reading: Fields, signal: AbortSignal): Promise<void> {
    requireOwnNames(origins);
    wanted.current = origins;
    const list: Source[] = [];
    for (const origin of origins) list.push(await inspect(origin, reading, signal));
    if (!signal.aborted) setRead({ list, reading });
  }

  async function storeLarge(origins: Origin[], reading: Fields, signal: AbortSignal): Promise<void> {
    for (const [i, origin] of origins.entries()) {
      if (sizeOf(origin) <= MOST_SENT) continue;
      origins[i] = await storeInParts(origin as File[], reading, signal, setStored).finally(() => setStored(undefined));
    }
  }

  return {
    ...read,
    task,
    stored,
    generation,
    open(origin) {
      setRead({ list: [], reading: {} });
      setGeneration(generation + 1);
      task.start(async (signal) => inspectAll(recordingsIn(await origin(signal)), {}, signal));
    },
    add: (origin) =>
      task.start((signal) => inspectAll([...read.list.map(originOf), ...recordingsIn(origin)], read.reading, signal)),
    reread(reading, mayStore = false) {
      const origins = wanted.current;
      task.start(async (signal) => {
        if (mayStore) await storeLarge(origins, reading, signal);
        await inspectAll(origins, reading, signal);
      });
    },
    remove(recording) {
      const list = read.list.filter((source) => source.recording !== recording);
      if (list.length === read.list.length) return;
      wanted.current = list.map(originOf);
      task.clear();
      setRead({ ...read, list });
    },
  };
}

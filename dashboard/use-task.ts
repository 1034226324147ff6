import { useEffect, useRef, useState } from "preact/hooks";
import { asProblem, type Problem } from "./api.ts";

interface State<Value> {
  value?: Value;
  problem?: Problem;
  busy: boolean;
}

type Work<Value> = (signal: AbortSignal) => Promise<Value>;

export interface Task<Value> extends State<Value> {
  start(work: Work<Value>): void;
  clear(): void;
}

/** Work that waits. Starting again abandons the run before, so a slow answer never replaces a newer one. */
export function useTask<Value>(startsBusy = false): Task<Value> {
  const [state, setState] = useState<State<Value>>({ busy: startsBusy });
  const running = useRef<AbortController | undefined>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  function start(work: Work<Value>): void {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    setState({ busy: true });
    work(signal).then(
      (value) => signal.aborted || setState({ value, busy: false }),
      (error) => signal.aborted || setState({ problem: asProblem(error), busy: false }),
    );
  }

  function clear(): void {
    running.current?.abort();
    setState({ busy: false });
  }

  return { ...state, start, clear };
}

/** A task that starts by itself, and again whenever one of `inputs` changes. */
export function useLoaded<Value>(work: Work<Value>, inputs: unknown[]): Task<Value> {
  const task = useTask<Value>(true);
  useEffect(() => task.start(work), inputs);
  return task;
}

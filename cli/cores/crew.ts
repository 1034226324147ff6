// Threads that take the pieces of a step beside this one. Whoever is free takes the next, so a thread that is slow to
// start holds nothing up. A piece that fails on another thread is done again here, where its error belongs.
import { on } from "node:events";
import { setImmediate } from "node:timers/promises";
import { parentPort, type Worker } from "node:worker_threads";

/** Places in the counts that all the threads share. */
const [TAKEN, DONE] = [0, 1];

interface Call<Step> {
  step: Step;
  /** Which of the crew's steps this is. */
  turn: number;
  pieces: number;
  counts: Int32Array;
}

/** With no piece, the thread has left that step. */
interface Reply {
  turn: number;
  piece?: number;
  result?: unknown;
}

export type Worked<Result> = (piece: number) => Result | Promise<Result>;

export interface Crew<Step> {
  /** Starts or ends threads until there are this many, counting this one. They run `joinCrew`. */
  resize(threads: number): void;
  /** The result of each piece, in order. `work` does one here; `onDone` is then told how many all the threads have done. */
  share<Result>(step: Step, pieces: number, work: Worked<Result>, onDone?: (done: number) => void): Promise<Result[]>;
  close(): Promise<unknown>;
}

export function crewOf<Step>(start: () => Worker): Crew<Step> {
  /** Each living thread, with the last step that it has left. */
  const members = new Map<Worker, number>();
  let [turn, results, wake] = [0, new Map<number, unknown>(), (): void => {}];

  function join(): void {
    const thread = start();
    members.set(thread, turn);
    thread.on("message", (reply: Reply) => {
      if (reply.piece === undefined) members.set(thread, reply.turn);
      else if (reply.turn === turn) results.set(reply.piece, reply.result);
      wake();
    });
    // Its exit follows.
    thread.on("error", () => {});
    thread.on("exit", () => {
      members.delete(thread);
      wake();
    });
  }

  return {
    resize(threads) {
      for (const spare of [...members.keys()].slice(Math.max(0, threads - 1))) void spare.terminate();
      try {
        while (members.size + 1 < threads) join();
      } catch {
        // The system has no more threads to give, and those that there are will do the work.
      }
    },
    async share<Result>(step: Step, pieces: number, work: Worked<Result>, onDone?: (done: number) => void) {
      const counts = new Int32Array(new SharedArrayBuffer(8));
      [turn, results] = [turn + 1, new Map()];
      for (const thread of members.keys()) thread.postMessage({ step, turn, pieces, counts } satisfies Call<Step>);
      for (let piece = Atomics.add(counts, TAKEN, 1); piece < pieces; piece = Atomics.add(counts, TAKEN, 1)) {
        results.set(piece, await work(piece));
        onDone?.(Atomics.add(counts, DONE, 1) + 1);
        await setImmediate();
      }
      while (results.size < pieces && [...members.values()].some((left) => left < turn))
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      const all: Result[] = [];
      for (let piece = 0; piece < pieces; piece++)
        all.push(results.has(piece) ? (results.get(piece) as Result) : await work(piece));
      results.clear();
      return all;
    },
    close: () => Promise.all([...members.keys()].map((thread) => thread.terminate())),
  };
}

/** The other end, in a thread. `prepare` is called for every step, in order, before any of its pieces is taken. */
export async function joinCrew<Step>(prepare: (step: Step) => Promise<Worked<unknown>>): Promise<void> {
  const port = parentPort as NonNullable<typeof parentPort>;
  for await (const [call] of on(port, "message")) {
    const { step, turn, pieces, counts } = call as Call<Step>;
    const work = await prepare(step);
    try {
      for (let piece = Atomics.add(counts, TAKEN, 1); piece < pieces; piece = Atomics.add(counts, TAKEN, 1)) {
        port.postMessage({ turn, piece, result: await work(piece) } satisfies Reply);
        Atomics.add(counts, DONE, 1);
      }
    } catch {
      // Nobody takes another, so the first thread soon comes to this one.
      Atomics.store(counts, TAKEN, pieces);
    }
    port.postMessage({ turn } satisfies Reply);
  }
}

// Calls to a function on other threads. Each thread takes one call at a time, so a call can be stopped at any point.
import { once } from "node:events";
import { parentPort, type Transferable, Worker } from "node:worker_threads";

export interface CallOptions {
  /** Drops the call if it is waiting, and ends its thread if it has begun. */
  signal?: AbortSignal;
  /** What the message hands over, in place of a copy. */
  transfer?: Transferable[];
}

export interface ThreadPool<Message, Reply> {
  /** Calls begin in the order that they were made. Rejects if the thread fails, and the next call gets a new one. */
  call(message: Message, options?: CallOptions): Promise<Reply>;
  /** Starts a thread now, so that the next call need not wait for one to load. */
  warm(): void;
  /** Ends every thread. Calls that are under way or waiting never settle. */
  close(): Promise<unknown>;
}

/** `module` calls `answerCalls`. Threads start when needed, and keep the process alive only during a call. */
export function threadPool<Message, Reply>(
  module: URL,
  size: number,
  workerData?: unknown,
): ThreadPool<Message, Reply> {
  const [threads, idle] = [new Set<Worker>(), new Set<Worker>()];
  const waiting: (() => void)[] = [];
  let busy = 0;

  function spawn(): Worker {
    const thread = new Worker(module, { workerData });
    // A thread that fails during a call rejects that call.
    thread.on("error", () => idle.delete(thread)).unref();
    threads.add(thread.on("exit", () => threads.delete(thread)));
    return thread;
  }

  async function callNow(message: Message, { signal, transfer }: CallOptions): Promise<Reply> {
    signal?.throwIfAborted();
    const [thread = spawn()] = idle;
    idle.delete(thread);
    try {
      thread.ref();
      thread.postMessage(message, transfer);
      const [reply] = await once(thread, "message", { signal });
      idle.add(thread);
      thread.unref();
      return reply;
    } catch (error) {
      await thread.terminate();
      throw error;
    }
  }

  return {
    async call(message, options = {}) {
      if (busy < size) busy++;
      else await new Promise<void>((begin) => waiting.push(begin));
      try {
        return await callNow(message, options);
      } finally {
        const next = waiting.shift();
        if (next) next();
        else busy--;
      }
    },
    warm() {
      if (idle.size === 0 && busy < size) idle.add(spawn());
    },
    close() {
      waiting.length = 0;
      return Promise.all([...threads].map((thread) => thread.terminate()));
    },
  };
}

/** The other end, in the thread. An error that `answer` throws ends the thread, and rejects the call. */
export function answerCalls<Message, Reply>(
  answer: (message: Message) => Promise<{ reply: Reply; transfer?: Transferable[] }>,
): void {
  parentPort?.on("message", async (message: Message) => {
    const { reply, transfer } = await answer(message);
    parentPort?.postMessage(reply, transfer);
  });
}

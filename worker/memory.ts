// Requests that run at once share one Worker's memory. Each takes a share of a pool, and waits when others hold it.
import { type Budget, type Cost, createBudget } from "../core/budget.ts";
import { keptBytes, releaseKept } from "../core/numerics/kept-memory.ts";
import { LIMITS, MB } from "./limits.ts";
import { pause } from "./pause.ts";
import { RetryLater } from "./problems.ts";

/** A Worker may not wait on another request's promise, so waiting is by polling. */
const POLL_MS = 20;
const HEARTBEAT_MS = 5000;
/** A request that the platform ends runs no `finally`. Its heartbeat stops, and its share lapses after this long. */
const LAPSE_MS = 60_000;
export const SMALL_BODY = MB;
const RETRY_SECONDS = 5;
/** A task looks less often the further back it is, and gives up well within the time that its step may take. */
const TASK_QUEUE = { pollMs: 50, longestPollMs: 1000, mostMs: 600_000 };

interface Claim {
  bytes: number;
  seenAt: number;
  /** While it waits for more: what it needs in all. */
  wanted?: number;
  /** For a job's task: when it joined the queue, as a count. */
  ticket?: number;
}

/** One request's memory. Each call waits its turn, or throws `too-large` or `rate-limited`. */
export interface Share {
  /** Room for a body. Large bodies fill half of the pool at most, which leaves the rest to work in. */
  admit(bytes: number): Promise<void>;
  hold(bytes: number, advice: string): Promise<void>;
  release(bytes: number): void;
  /** Waits for the tasks that came earlier. They share one thread, so running at once would only crowd the memory. */
  queueAsTask(): Promise<void>;
  /** Runs `work` on a budget, and again if others held the memory that it asked for; so it must have no side effects. */
  attempt<Result>(work: (budget: Budget) => Promise<Result>): Promise<Result>;
  close(): void;
}

const busy = (): RetryLater => new RetryLater("Other requests are using the server's memory.", RETRY_SECONDS);

/** Gives a function that opens a share. `limit` is both one request's limit and the size of the pool. */
export function createMemoryPool(
  limit: Required<Cost> = { bytes: LIMITS.memoryBytes, operations: LIMITS.operations },
): () => Share {
  const claims = new Set<Claim>();
  let tickets = 0;
  const total = (some: Claim[]): number => some.reduce((sum, claim) => sum + claim.bytes, 0);

  return () => {
    const mine: Claim = { bytes: 0, seenAt: Date.now() };
    // Polls are counted, not timed, so that the time others spend computing does not count against this request.
    let polls = (1000 * LIMITS.queueSeconds) / POLL_MS;
    const heartbeat = setInterval(() => {
      mine.seenAt = Date.now();
      claims.add(mine);
    }, HEARTBEAT_MS);
    claims.add(mine);

    function living(): Claim[] {
      for (const claim of claims) if (claim !== mine && Date.now() - claim.seenAt > LAPSE_MS) claims.delete(claim);
      return [...claims];
    }

    const others = (): Claim[] => living().filter((claim) => claim !== mine && claim.bytes > 0);

    /** When all who hold memory wait for more than is left, one must give way. */
    function isDeadlocked(): boolean {
      const free = limit.bytes - total(others()) - mine.bytes;
      return mine.bytes > 0 && others().every(({ wanted, bytes }) => wanted !== undefined && wanted - bytes > free);
    }

    /** Caches have what no request holds. */
    function take(bytes: number): void {
      mine.bytes = bytes;
      if (total(others()) + bytes + keptBytes() > limit.bytes) releaseKept();
    }

    async function growTo(bytes: number, ceiling: number): Promise<void> {
      while (others().length > 0 && total(others()) + bytes > ceiling) {
        if (polls-- <= 0 || isDeadlocked()) throw busy();
        mine.wanted = bytes;
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
      mine.wanted = undefined;
      take(bytes);
    }

    return {
      admit: (bytes) => growTo(mine.bytes + bytes, bytes <= SMALL_BODY ? limit.bytes : limit.bytes / 2),
      async hold(bytes, advice) {
        createBudget(limit).spend({ bytes: mine.bytes + bytes }, advice);
        await growTo(mine.bytes + bytes, limit.bytes);
      },
      release(bytes) {
        mine.bytes -= bytes;
      },
      async queueAsTask() {
        const own = tickets++;
        mine.ticket = own;
        for (let waited = 0; ; ) {
          const ahead = living().filter(({ ticket }) => ticket !== undefined && ticket < own).length;
          if (ahead === 0) return;
          if (waited > TASK_QUEUE.mostMs) throw busy();
          const wait = Math.min(TASK_QUEUE.longestPollMs, ahead * TASK_QUEUE.pollMs);
          await pause(wait / 1000);
          waited += wait;
        }
      },
      async attempt(work) {
        const held = mine.bytes;
        for (;;) {
          const own = createBudget(limit);
          let [needed, crowded] = [0, false];
          const spend: Budget["spend"] = (cost, advice) => {
            own.spend(cost, advice);
            needed += cost.bytes ?? 0;
            if (needed <= mine.bytes) return;
            crowded ||= total(others()) + needed > limit.bytes;
            if (crowded) throw busy();
            take(needed);
          };
          try {
            spend({ bytes: held }, "Send a smaller body.");
            return await work({ spend, spareBytes: () => Math.max(0, limit.bytes - total(others()) - needed) });
          } catch (error) {
            if (!crowded) throw error;
          } finally {
            mine.bytes = held;
          }
          await growTo(needed, limit.bytes);
        }
      },
      close() {
        clearInterval(heartbeat);
        claims.delete(mine);
      },
    };
  };
}

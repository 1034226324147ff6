// Import this first. Each pause of the server or the client then lasts a turn, and moves the clock on to its end.
import { vi } from "vitest";

const skipping = vi.hoisted(() => {
  const [realNow, sleepers] = [Date.now, []];
  let skipped = 0;
  Date.now = () => realNow() + skipped;

  function wakeTheFirst() {
    const { end, resolve } = sleepers.sort((a, b) => a.end - b.end).shift();
    skipped += Math.max(0, Math.ceil(end - Date.now()));
    resolve();
    if (sleepers.length > 0) nextTurn(wakeTheFirst);
  }
  const nextTurn = setImmediate;

  return {
    async pause(seconds, signal) {
      await new Promise((resolve) => {
        if (sleepers.push({ end: Date.now() + 1000 * seconds, resolve }) === 1) nextTurn(wakeTheFirst);
      });
      signal?.throwIfAborted();
    },
  };
});

vi.mock("../../worker/pause.ts", () => skipping);
vi.mock("../../clients/typescript/pause.ts", () => skipping);

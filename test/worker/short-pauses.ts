// Import this first. Each of the server's pauses then lasts one turn, and moves the clock on by its length.
import { vi } from "vitest";

vi.mock("../../worker/pause.ts", async () => {
  const { setImmediate: nextTurn } = await import("node:timers/promises");
  const realNow = Date.now;
  let skipped = 0;
  Date.now = () => realNow() + skipped;
  return {
    async pause(seconds) {
      const end = Date.now() + 1000 * seconds;
      await nextTurn();
      skipped += Math.max(0, Math.ceil(end - Date.now()));
    },
  };
});

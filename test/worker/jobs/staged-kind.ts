// Import this first. It adds a small kind of job in two stages: the first makes rows of numbers, and each unit of the
// second reads every row.
import { vi } from "vitest";

vi.mock("../../../worker/jobs/kinds.ts", async (original) => {
  const [{ KIND_NAMES, kindOf }, { z }] = await Promise.all([original(), import("zod")]);
  const { TASK_OPERATIONS } = await import("../../../worker/jobs/kind.ts");
  const staged = {
    submission: z.object({ kind: z.literal("staged") }),
    result: z.object({}),
    async accept({ json: work }) {
      const stages = [work.rows, work.sums].map((units) => ({ units, operations: 2 * TASK_OPERATIONS }));
      return { work, method: "staged", stages };
    },
    async compute({ length, fails }, from, _end, _bench, { index, first, earlier }) {
      if (fails) throw new TypeError("a bug");
      if (index === 0) {
        const row = Float64Array.from({ length }, (_, i) => (from + 1) * i);
        return { to: from + 1, digest: null, arrays: { none: new Float64Array(0), row } };
      }
      let sum = 0;
      // As careless as a kind may be: it swallows every error.
      for (const piece of earlier)
        for (const value of await piece.array("row", from - first, length).catch(() => [])) sum += value;
      return { to: from + 1, digest: sum };
    },
    async conclude(_, pieces) {
      const summary = [];
      for (const piece of pieces) if (piece.stage === 1) summary.push(await piece.digest());
      return { summary };
    },
    formats: { json: { mediaType: "application/json", render: ({ summary }) => JSON.stringify({ results: summary }) } },
  };
  return { KIND_NAMES: [...KIND_NAMES, "staged"], kindOf: (name) => (name === "staged" ? staged : kindOf(name)) };
});

/** Sum k is of (row + 1) · i, over the rows and over i from k up to `length`. */
export function stagedResult({ rows, sums, length }) {
  const upTo = (n) => (n * (n - 1)) / 2;
  return { results: Array.from({ length: sums }, (_, k) => upTo(rows + 1) * (upTo(length) - upTo(k))) };
}

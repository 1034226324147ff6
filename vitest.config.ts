import { globSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

const all = globSync("test/**/*.test.ts").map((path) => path.replaceAll("\\", "/"));
// Loading the code takes longer than most files' tests, so files share it, unless they replace a module.
const mocking = all.filter((path) =>
  /vi\.mock|short-pauses|staged-kind|useFakeTimers/.test(readFileSync(path, "utf8")),
);
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { ...timeouts, name: "shared", include: all, exclude: mocking, isolate: false } },
      { test: { ...timeouts, name: "apart", include: mocking } },
    ],
  },
});

import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { runReplicates } from "../../simulations/harness/replicates.ts";
import { sweepAnswer, sweepPoints, sweepSchema } from "../../simulations/harness/sweep.ts";
import { openCheckpoint } from "../../simulations/node/checkpoint.ts";
import { junitXml } from "../../simulations/node/junit.ts";
import { runSuite } from "../../simulations/node/runner.ts";
import { scenariosOf } from "../../simulations/scenarios/scenario.ts";

const folder = mkdtempSync(join(tmpdir(), "specstat-"));
afterAll(() => rmSync(folder, { recursive: true }));

const COMMAND = fileURLToPath(new URL("../../simulations/node/validate.ts", import.meta.url));
const validate = (...options) =>
  new Promise((resolve) => {
    execFile(process.execPath, [COMMAND, ...options], { cwd: folder }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });

const TINY = { signals: { sampleRate: 16, epochs: 3 }, request: { frequencies: [2, 4, 6] } };

test("a sweep over threads and ranges gives what one plain loop gives", async () => {
  const sweep = { method: "steady-state/t2", hypothesis: "null", ...TINY, replicates: 2600 };
  writeFileSync(join(folder, "sweep.json"), JSON.stringify(sweep));
  const { status, stdout } = await validate("--sweep", "sweep.json", "--threads", "2");
  const points = sweepPoints(sweepSchema.parse(sweep));
  expect([status, JSON.parse(stdout)]).toEqual([0, sweepAnswer(points, [[runReplicates(points[0], 0, 2600)]])]);
  expect(readdirSync(join(folder, ".validation/checkpoint"))).toEqual([]);
});

test("a shard writes its share of the results and a JUnit report", async () => {
  const { status } = await validate(
    ..."--full --method steady-state/t2circ --shard 2/99 --threads 1 --out 2.json".split(" "),
  );
  const results = JSON.parse(readFileSync(join(folder, "2.json"), "utf8"));
  expect([status, Object.keys(results)]).toEqual([0, ["steady-state/t2circ: 2 epochs"]]);
  expect(readFileSync(join(folder, ".validation/junit.xml"), "utf8")).toContain('tests="1" failures="0"');
});

test("a misspelt method is refused rather than passing with no scenario", async () => {
  const { status, stderr } = await validate("--method", "power/rnak");
  expect([status, stderr]).toEqual([2, expect.stringContaining("power/rank")]);
});

test("a file that holds no results is not merged", async () => {
  writeFileSync(join(folder, "other.json"), '{"results": []}');
  expect(await validate("--merge", "other.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--full"),
  });
});

test("a second run resumes from the first's checkpoint, and an unexcused failure is reported", async () => {
  const wrong = { ...TINY, name: "x < y", hypothesis: "alternative", expect: "detected", independentCells: true };
  let computed = 0;
  const run = async ({ point, from, to }) => {
    computed++;
    return runReplicates(point, from, to);
  };
  const runner = () => ({ pool: { run }, checkpoint: openCheckpoint(join(folder, "resume")), progress() {} });
  const first = await runSuite(runner(), scenariosOf("steady-state/t2", wrong, [{}]), true);
  expect(await runSuite(runner(), scenariosOf("steady-state/t2", wrong, [{}]), true)).toEqual(first);
  expect(computed).toBe(1);
  expect(junitXml(first)).toMatch(/failures="1".*name="x &#60; y"><failure message="A large effect should be found/s);
});

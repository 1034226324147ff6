// Each example must find what was simulated. Their signals are in volts or tesla, so lost digits would show.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { GRIP, ROOT, specstat, startServe } from "../cli/command-line.ts";
import { installClients, PYTHON } from "./clients.ts";
import { asUser, scratchFolder } from "./user.ts";

const KEY = "k".repeat(24);
const folder = scratchFolder();
let server: Awaited<ReturnType<typeof startServe>>;

let installed: object;

beforeAll(async () => {
  installed = await installClients(folder.path, "package");
  server = await startServe(join(folder.path, "storage"), { env: { ...process.env, SPECSTAT_KEYS: KEY } });
});
afterAll(async () => {
  await server?.kill();
  folder.remove();
});

const numbersIn = (text, pattern) => (pattern.exec(text) ?? expect.unreachable(text)).slice(1).map(Number);
const onGrip = async (method, fields) =>
  JSON.parse((await specstat("run", method, [GRIP], "--x C3 --y FDI --epochs.seconds 1 --format json", ...fields)).out);
const gripSentence = async () => (await onGrip("coherence/spatial-signed-rank", [])).sentence;

const EXAMPLES = {
  "python/numpy_arrays.py": [
    [PYTHON],
    (out) => {
      expect(out).toMatch(/: 39 epochs/);
      const [lead] = numbersIn(out, /At 20 Hz, x leads y by (\S+) ms/);
      expect(Math.abs(lead - 10)).toBeLessThan(0.5);
    },
  ],
  "python/mne_epochs.py": [
    [PYTHON],
    async (out) => {
      const groups =
        "--groups.0.epochs.event grip --groups.1.epochs.event rest --frequencies.min 5 --frequencies.max 45";
      expect(out).toContain((await onGrip("coherence-difference/spatial-rank", [groups])).sentence);
      const [grip, rest] = numbersIn(out, /grip: coherency (\S+) at 2\d Hz\nrest: coherency (\S+)/);
      expect(grip).toBeGreaterThan(2 * rest);
    },
  ],
  "r/power_difference.R": [
    ["Rscript"],
    (out) => {
      expect(out).toMatch(/\(9 to 11 Hz\).* 30 and 25 epochs/);
      expect(Math.abs(numbersIn(out, /amplitude at 10 Hz is (\S+) uV/)[0] - 20)).toBeLessThan(0.7);
    },
  ],
  "matlab/steady_state.m": [
    ["octave-cli", "--quiet"],
    (out) => {
      expect(out).toMatch(/\(15 Hz\) at meg was significant.* 30 epochs/);
      const [amplitude, phase] = numbersIn(out, /response is (\S+) fT, at a phase of (\S+) radians/);
      // The standard error of each part of the mean is 50 √(2 / (200 × 30)), or 0.9 fT.
      expect(Math.hypot(amplitude * Math.cos(phase - 1) - 40, amplitude * Math.sin(phase - 1))).toBeLessThan(3);
    },
  ],
  "curl/grip.sh": [
    ["sh"],
    async (out) => {
      expect(out).toContain(await gripSentence());
      expect(readFileSync(join(folder.path, "coherence.csv"), "utf8").trim().split("\n")).toHaveLength(1 + 41);
      expect(readFileSync(join(folder.path, "coherence.svg"), "utf8")).toMatch(/^<svg/);
    },
  ],
  "javascript/library.mjs": [["node"], async (out) => expect(out).toContain(await gripSentence())],
  "javascript/client.mjs": [
    ["node"],
    (out) => expect(out).toBe("C3 and C4: no coupling found\nC3 and FDI: coupled\nC4 and FDI: no coupling found\n"),
  ],
};

test("every example is here", () => {
  const all = readdirSync(join(ROOT, "examples"), { recursive: true }).filter((name) =>
    /\.(py|R|m|sh|mjs)$/.test(name),
  );
  expect(all.sort()).toEqual(Object.keys(EXAMPLES).sort());
});

test.each(Object.entries(EXAMPLES))("%s", async (name, [program, check]) => {
  await check(
    await asUser(folder.path, [...program, join(ROOT, "examples", name)], {
      ...installed,
      SPECSTAT_URL: server.url,
      SPECSTAT_KEY: KEY,
    }),
  );
});

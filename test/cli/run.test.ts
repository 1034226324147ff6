import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../cli/program.ts";
import { methods, run } from "../../core/index.ts";
import { form, testApp } from "../worker/test-app.ts";
import { FROM_SOURCE, folderWith, GRIP, specstat } from "./command-line.ts";

const method = "coherence/spatial-signed-rank";
const example = ["run", method, [GRIP], "--x C3 --y FDI --epochs.seconds 1"];
const settingsOf = async (...args) => JSON.parse((await specstat(...args, "--format json")).out).settings;

test("the example's summary reports the simulated beta coupling", async () => {
  const { code, out, err } = await specstat(...example);
  expect([code, err]).toEqual([0, ""]);
  expect(out).toMatch(/between C3 and FDI was significant, most clearly at 21 Hz, .* 150 epochs/);
});

test("each file that --out writes is what the server sends", async () => {
  const path = folderWith();
  const names = { json: "a.json", csv: "a, b.CSV", svg: "a.svg", "vega-lite": "a.vl.json" };
  expect((await specstat(...example, ...Object.values(names).map((name) => ["--out", path(name)]))).code).toBe(0);
  const body = form(
    ["file", new File([readFileSync(GRIP)], "grip.edf")],
    ["x", "C3"],
    ["y", "FDI"],
    ["epochs.seconds", "1"],
  );
  // Vega numbers the clipping paths and gradients of all the figures that a process draws.
  const unnumbered = (text) => text.replace(/(clip|gradient_)\d+/g, "$1");
  for (const [format, name] of Object.entries(names)) {
    const { text } = await testApp().send("POST", `/v1/${method}?format=${format}`, body);
    expect(unnumbered(readFileSync(path(name), "utf8")), format).toBe(unnumbered(text));
  }
  expect(readdirSync(path())).toHaveLength(4);
});

test("--out writes a PNG of the figure at three dots a pixel, with its text", async () => {
  const path = folderWith();
  expect((await specstat(...example, ["--out", path("a.png")], ["--out", path("a.svg")])).code).toBe(0);
  const { width, height, data, channels } = decode(readFileSync(path("a.png")));
  expect(readFileSync(path("a.svg"), "utf8")).toContain(`viewBox="0 0 ${width / 3} ${height / 3}"`);
  // Nothing but the title is in the top 20 pixels.
  expect(data.subarray(0, 60 * width * channels).filter((level) => level < 80).length).toBeGreaterThan(3000);
});

test("the summary of many channels says where each rhythm is largest", async () => {
  const { out } = await specstat(
    "run power/estimate examples/scalp.edf --channels all --epochs.seconds 1 --epochs.fromSeconds 30 --epochs.toSeconds 60",
  );
  expect(out).toMatch(/dB re 1 µV²\/Hz/);
  expect(out).toMatch(/Alpha, 8 to 12 Hz +O[12] [\d.]+, O[12] /);
});

test.each(methods)("$id runs from a request file, and has a summary", async ({ id, example: request }) => {
  const file = ["--request", folderWith({ "request.json": JSON.stringify(request) })("request.json")];
  expect(JSON.parse((await specstat("run", id, file, "--format json")).out)).toEqual(
    JSON.parse(JSON.stringify(run(id, request))),
  );
  expect((await specstat("run", id, file)).out).toMatch(/\n\n.*\S.*\n?.*\d/);
});

test("a request comes from standard input", () => {
  const request = {
    sampleRate: 4,
    x: [
      [1, 3, 2, 9],
      [2, 1, 7, 4],
      [1, null, 2, 2],
    ],
  };
  const [node, main] = FROM_SOURCE;
  const options = { input: JSON.stringify(request), encoding: "utf8", stdio: "pipe" };
  const out = execFileSync(node, [main, "run", "power/estimate", "--request", "-", "--format", "json"], options);
  expect(JSON.parse(out).power).toEqual(run("power/estimate", request).power);
});

test("warnings reach the user with a summary and without one", async () => {
  const args = ["run", method, [GRIP], "--x C3 --y FDI --epochs.seconds 1 --epochs.overlap 0.5"];
  expect((await specstat(...args)).out).toContain("Warning (overlapping-epochs)");
  const { out, err } = await specstat(...args, "--format csv");
  expect(err).toContain("Warning (overlapping-epochs)");
  expect(out).not.toContain("Warning");
});

describe("flags", () => {
  test("take negative numbers, lists, switches, JSON and the form --name=value", async () => {
    const flags = "--subtractEvoked --x=C3 --y FDI --epochs.event grip --epochs.startSeconds -0.5 --epochs.seconds 1";
    expect(
      await settingsOf("run", method, flags, [GRIP], "--frequencies 18,20", ["--transform", '{"taper": "hamming"}']),
    ).toMatchObject({
      subtractEvoked: true,
      epochs: { event: "grip", startSeconds: -0.5 },
      frequencies: [18, 20],
      transform: { taper: "hamming" },
    });
  });

  test("a switch leaves a file after it alone, and takes true or false", async () => {
    const rest = "--x C3 --epochs.seconds 1";
    expect((await settingsOf("run power/estimate --subtractEvoked", [GRIP], rest)).subtractEvoked).toBe(true);
    expect((await settingsOf("run power/estimate --subtractEvoked false", [GRIP], rest)).subtractEvoked).toBe(false);
  });

  test("add to a request file, in any encoding that Windows writes", async () => {
    const path = folderWith({ "r.json": Buffer.from('\ufeff{"x": "C3", "epochs": {"seconds": 2}}', "utf16le") });
    const settings = await settingsOf(
      "run power/estimate",
      [GRIP, "--request", path("r.json")],
      "--epochs.toSeconds 20",
    );
    expect(settings.epochs).toEqual({ seconds: 2, toSeconds: 20 });
  });

  test("no field of a request has the name of an option", () => {
    const taken = [...Object.keys(COMMANDS.run.options.shape), "help"];
    expect(methods.flatMap(({ request }) => Object.keys(request.shape)).filter((name) => taken.includes(name))).toEqual(
      [],
    );
  });
});

describe("a refusal names the fix", () => {
  const power = ["run power/estimate", [GRIP], "--x C3"];
  test.each([
    [["run"], 2, "Name a method"],
    [["rnu"], 2, "Choose from"],
    [["inspekt"], 2, 'Did you mean "inspect"'],
    [["power/rank"], 2, '"specstat run power/rank"'],
    [["run power/rnak"], 2, 'Did you mean "power/rank"'],
    [[...power, "--epochs.second 1"], 2, 'Did you mean "seconds"'],
    [[...power, "--subtract-evoked"], 2, 'Did you mean "subtractEvoked"'],
    [[...power, "--outt a.csv"], 2, 'Did you mean "out"'],
    [[...power, "--epochs.seconds"], 2, "--epochs.seconds needs a value"],
    [[...power, "--epochs.event --alpha 0.1"], 2, "--epochs.event needs a value"],
    [[...power, ["--epochs.event", ""]], 2, "--epochs.event needs a value"],
    [[...power, "--alpha 0.1 --alpha 0.2"], 2, "more than once"],
    [[...power, "--x C4"], 2, "more than once"],
    [[...power, "--frequencies 8 10"], 2, "commas between"],
    [[...power, "-o a.csv"], 2, "two dashes"],
    [[...power, "--out a.gif"], 2, ".svg"],
    [[...power, "--out no-such-folder/a.csv"], 2, "There is no folder"],
    [[...power, "--format xml"], 2, "csv"],
    [["run power/estimate no-such.edf --x C3"], 2, 'There is no file "no-such.edf"'],
    [["run power/estimate . --x C3"], 2, "is a folder"],
    [["run power/estimate --x C3"], 2, "after the method"],
    [["run power/estimate", ["--request", GRIP]], 2, '"request" is not'],
    [["run power/estimate", [GRIP], "--x C33"], 3, 'Did you mean "C3"'],
    [[...power, "--frequencies 900"], 3, "frequency-out-of-range"],
    [["inspect"], 2, "Name a file"],
    [["methods coherense"], 2, 'Did you mean "coherence"'],
    [["serve --port 70000"], 2, "65535"],
    [["serve --prot 1"], 2, '"port"'],
    [["serve 8000"], 2, "not expected"],
    [["serve", ["--storage", GRIP]], 2, "is a file"],
  ])("%j", async (args, code, text) => {
    const result = await specstat(...args);
    expect(result.err).toContain(text);
    expect([result.code, result.out]).toEqual([code, ""]);
  });

  test.each([[["emg.csv"]], [["--recording", "emg.csv"]]])("--out never replaces an input: %j", async (given) => {
    const table = `emg\n${Array.from({ length: 40 }, (_, i) => (i * i) % 11).join("\n")}\n`;
    const path = folderWith({ "emg.csv": table });
    const files = [...given.slice(0, -1), path("emg.csv"), "--out", path("other.csv"), "--out", `${path()}/./emg.csv`];
    const { code, err } = await specstat("run power/estimate --x emg --sampleRate 10 --epochs.seconds 1", files);
    expect([code, readFileSync(path("emg.csv"), "utf8"), existsSync(path("other.csv"))]).toEqual([2, table, false]);
    expect(err).toContain("would be lost");
  });
});

import { describe, expect, test } from "vitest";
import { bytesSource, findMethod, run, runOnRecordings, sentRecordings, toCsv } from "../../core/index.ts";
import { codes, eachSample, noise, refusal, requestFor, signalMethods, withSignals } from "../methods/signals.ts";

const NAMES = ["C3", "Cz", "C4"];
const stacked = (channels) => channels[0].map((_, epoch) => channels.map((channel) => channel[epoch]));
const unit = (x, g) => [x, noise(`second ${g}`, 12, 64), noise(`third ${g}`, 12, 64)];
const perCell = ({ layout }) => layout.columns.filter((name) => !/adjusted|significant|pairwise/i.test(name));

describe.each(signalMethods.filter(({ stages }) => stages))("$id", (method) => {
  const single = requestFor(method, 3);
  const many = { ...withSignals(single, ({ x }, g) => ({ x: stacked(unit(x, g)) })), channels: NAMES };

  test("gives each channel what a request for it alone gives", () => {
    const answer = run(method.id, many);
    expect(method.response.safeParse(answer).error).toBeUndefined();
    expect(answer.channels).toEqual(NAMES);
    for (const channel of NAMES.keys()) {
      const alone = run(
        method.id,
        withSignals(single, ({ x }, g) => ({ x: unit(x, g)[channel] })),
      );
      for (const name of perCell(method)) if (alone[name]) expect(answer[name][channel], name).toEqual(alone[name]);
    }
  });

  test.runIf("pairs" in method.request.shape)("gives each pair what a request for it alone gives", () => {
    const answer = run(method.id, { ...withSignals(many, () => ({ y: undefined })), pairs: "all" });
    const alone = run(
      method.id,
      withSignals(single, ({ x }, g) => ({ x: unit(x, g)[1], y: unit(x, g)[2] })),
    );
    expect(answer.pairs[2]).toEqual(["Cz", "C4"]);
    for (const name of perCell(method)) if (alone[name]) expect(answer[name][2], name).toEqual(alone[name]);
  });

  test("gives a flat channel null cells, and the others what they had", () => {
    const flat = eachSample(noise(0, 12, 64), () => 7);
    const answer = run(
      method.id,
      withSignals(many, ({ x }) => ({ x: x.map((epoch, e) => epoch.with(0, flat[e])) })),
    );
    const [name] = perCell(method).filter((column) => answer[column]);
    expect(new Set(answer[name][0].flat())).toEqual(new Set([null]));
    expect(answer[name].slice(1)).toEqual(run(method.id, many)[name].slice(1));
    expect(codes(answer)).toContain("flat-channel");
  });
});

const table = (name, columns, seed, rate = 32) => {
  const values = noise(seed, 10 * rate, columns.length);
  const rows = values.map((row, t) => [t / rate, ...row.map((value, c) => (columns[c] === "P3" ? 0 : value))]);
  return bytesSource(name, new TextEncoder().encode(`time,${columns}\n${rows.join("\n")}\n`));
};
const recordings = await sentRecordings([
  table("one.csv", ["C3", "Cz", "C4", "VEOG", "FDI"], 1),
  table("two.csv", ["FDI", "c4", "VEOG", "Cz", "C3"], 2),
  table("fewer.csv", ["C3", "Cz"], 3),
  table("faster.csv", ["C3", "Cz", "C4"], 4, 64),
  table("dead.csv", ["C3", "Cz", "P3"], 5),
]);
const base = { recording: "one.csv", read: { timeUnit: "s" }, epochs: { seconds: 1 }, frequencies: [4, 8] };
const ask = (request, id = "power/estimate") => runOnRecordings(id, { ...base, ...request }, { recordings });
const close = (got, want) => {
  for (const [i, value] of want.flat().entries()) expect(got.flat()[i] / value).toBeCloseTo(1, 10);
};

test('"all" is the brain channels, less y', async () => {
  expect((await ask({ channels: "all" })).channels).toEqual(NAMES);
  expect((await ask({ channels: "all", y: "Cz" }, "coherence/estimate")).channels).toEqual(["C3", "C4"]);
});

test("the average reference is of every brain channel, however few are asked for, and a muscle does not take it", async () => {
  const x = { channel: "C3", reference: NAMES };
  const want = await ask({ x, y: "FDI" }, "coherence/estimate");
  for (const own of [{ channels: ["C3", "C4"] }, { x: "C3" }])
    close((await ask({ ...own, y: "FDI", reference: "average" }, "coherence/estimate")).magnitude, want.magnitude);
  const seeded = await ask({ channels: ["C3"], y: "C4", reference: "average" }, "coherence/estimate");
  close(seeded.magnitude, (await ask({ pairs: ["C3", "C4"], reference: "average" }, "coherence/estimate")).magnitude);
  expect(codes(await ask({ x: "FDI", reference: "average" }))).toContain("not-rereferenced");
});

test("a dead channel does not pass for a signal once a reference is subtracted, and a reference is flat", async () => {
  const { power } = await ask({ recording: "dead.csv", channels: "all", reference: "Cz" });
  expect(power.map(([first]) => first === null)).toEqual([false, true, true]);
});

test("pooled runs match their channels by name, and weigh every epoch alike", async () => {
  const each = await Promise.all(["one.csv", "two.csv"].map((recording) => ask({ recording, channels: NAMES })));
  const pooled = await ask({ recording: ["one.csv", "two.csv"], channels: "all" });
  expect([pooled.n, pooled.channels, codes(pooled)]).toEqual([[20], NAMES, []]);
  close(
    pooled.power,
    each[0].power.map((row, c) => row.map((value, f) => (value + each[1].power[c][f]) / 2)),
  );
  const second = await ask({
    recording: ["one.csv", "two.csv"],
    x: "C3",
    epochs: { seconds: 1, exclude: [...Array(10).keys()] },
  });
  close(second.power, each[1].power[0]);
});

test("groups that pool the same run are warned of it", async () => {
  const groups = [{ recording: ["one.csv", "two.csv"] }, { recording: "two.csv" }];
  expect(codes(await ask({ groups, x: "C3" }, "power-difference/t"))).toContain("overlapping-epochs");
});

test.each([
  [{ channels: ["C3", "Cy"] }, "channels.1", /no channel "Cy"\. Did you mean/],
  [{ channels: ["C3", "c3"] }, "channels.1", /listed twice/],
  [{ channels: "all", x: "C3" }, "x", /leave "x" out/],
  [{ channels: "all", layout: { neighbours: [["A", "B"]] } }, "layout.neighbours", /names no channel of this request/],
  [{ channels: "all", layout: { positions: { A: [0, 0, 1] } } }, "layout.positions", /names no channel/],
  [{ channels: "all", recording: ["one.csv", "fewer.csv"] }, "channels", /"fewer.csv" lacks "C4"/],
  [
    { channels: "all", recording: ["one.csv", "faster.csv"] },
    "recording",
    /32 Hz in "one.csv" and 64 Hz in "faster.csv"/,
  ],
  [{ x: "C3", recording: ["one.csv", "one.csv"] }, "recording", /listed twice/],
  [{ channels: ["P3"], recording: "dead.csv" }, "channels", /leaves nothing to analyse/],
  [{ channels: "all", reference: "M1" }, "reference", /no channel "M1"/],
])("%j is refused", async (request, field, message) => {
  await expect(ask(request)).rejects.toMatchObject({ field, message: expect.stringMatching(message) });
});

test("samples may be channels × samples, and must have as many channels as names", () => {
  const x = noise(1, 3, 320);
  const request = { sampleRate: 32, epochs: { seconds: 1 } };
  expect(run("power/estimate", { ...request, x, channels: NAMES }).power[2]).toEqual(
    run("power/estimate", { ...request, x: x[2] }).power,
  );
  expect(refusal(() => run("power/estimate", { ...request, x, channels: ["C3"] })).message).toMatch(
    /holds 3 channels, but channels names 1/,
  );
  expect(refusal(() => run("power/estimate", { ...request, x: [x] })).message).toMatch(/set "channels"/);
  expect(codes(run("power/estimate", { ...request, x, channels: "all" }))).toEqual(["no-neighbours"]);
});

test("ready coefficients may have channels", () => {
  const [re, im] = [noise("re", 9, 3), noise("im", 9, 3)];
  const [x, last] = [
    { re, im },
    { re: re.map((row) => row[2]), im: im.map((row) => row[2]) },
  ];
  expect(run("steady-state/t2", { x, channels: NAMES }).p[2]).toEqual(run("steady-state/t2", { x: last }).p);
});

test("a table has a row for each channel's cell, and names the channel or the pair", async () => {
  const lines = (id, answer) => toCsv(findMethod(id), answer).trimEnd().split("\r\n");
  const power = await ask({ channels: "all", interval: "none" });
  expect(lines("power/estimate", power)[6]).toBe(`C4,8,${power.power[2][1]},10`);
  const pairs = lines("coherence/estimate", await ask({ pairs: "all" }, "coherence/estimate"));
  expect([pairs.length, pairs[0].slice(0, 13), pairs[6].slice(0, 7)]).toEqual([7, "x,y,frequency", "Cz,C4,8"]);
});

import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { bytesSource, run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { ramp } from "../signals/formats/opening.ts";
import { writeSpike2 } from "../signals/formats/writers/spike2.ts";
import { writeXdf } from "../signals/formats/writers/xdf.ts";

const random = seedrandom("out of step");
const noise = ramp(12000).map(() => Math.round(2000 * random() - 1000));
const request = { epochs: { seconds: 1 }, frequencies: { min: 5, max: 30 } };
const onFile = async (file, more) =>
  runOnRecordings(
    "coherence/estimate",
    { ...request, ...more },
    { recordings: await sentRecordings([bytesSource("file", file)]) },
  );
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

/** The same noise, as a device that was on between these samples saw it. */
function stream(name, ...spans) {
  const kept = spans.flatMap(([from, to]) => ramp(to - from, from));
  return { name, rate: 100, samples: kept.map((i) => [noise[i]]), stamps: kept.map((i) => 70 + i / 100) };
}

test("streams that start, pause and stop at different times are compared at the same times", async () => {
  const file = writeXdf([stream("A", [0, 1500], [1900, 3000]), stream("B", [237, 2750])]);
  const answer = await onFile(file, { x: "A.0", y: "B.0" });
  expect(answer.magnitudeSquared).toEqual(near(ramp(26, 1, 0)));
  expect(answer.phase).toEqual(near(ramp(26, 0, 0)));
  // 2.37 to 15 s, and 19 to 27.5 s.
  expect(answer.n).toEqual([12 + 8]);
});

test("events pick the same samples of a stream that starts late", async () => {
  const cues = { name: "Cue", type: "string", samples: [["go"], ["go"]], stamps: [75, 82.5] };
  const file = bytesSource("file", writeXdf([stream("A", [0, 3000]), stream("B", [237, 2750]), cues]));
  const asked = { ...request, x: "B.0", epochs: { event: "go", seconds: 1 } };
  const answer = await runOnRecordings("power/estimate", asked, { recordings: await sentRecordings([file]) });
  const x = [noise.slice(500, 600), noise.slice(1250, 1350)];
  expect(answer.power).toEqual(near(run("power/estimate", { ...request, x, sampleRate: 100 }).power, 6));
});

test("streams that share no time are refused", () =>
  expect(onFile(writeXdf([stream("A", [0, 500]), stream("B", [900, 1400])]), { x: "A.0", y: "B.0" })).rejects.toThrow(
    /never recorded at the same time/,
  ));

// Ticks are 10 µs. The signal is sampled every 100 of them, from 2 to 8 s and from 20 to 26 s.
const ticksOf = (count) =>
  ramp(count)
    .map(() => Math.floor(random() * 2_800_000))
    .sort((a, b) => a - b);
const [first, second] = [ticksOf(900), ticksOf(700)];
const items = [...first.map((tick) => [tick, 1]), ...second.map((tick) => [tick, 2])].sort(([a], [b]) => a - b);
const units = { title: "MU", kind: "waveMark", items };
const blocks = [
  [200_000, noise.slice(0, 6000)],
  [2_000_000, noise.slice(6000)],
];
const smr = writeSpike2([{ title: "EEG", blocks }, units]);
const STARTS = [...ramp(6, 2), ...ramp(6, 20)];
const inEpochs = (ticks, starts = STARTS) => ({
  spikeTimes: starts.map((start) => ticks.map((tick) => tick / 1e5 - start).filter((time) => time >= 0 && time < 1)),
  seconds: 1,
});
const inline = (more) => run("coherence/estimate", { frequencies: request.frequencies, sampleRate: 1000, ...more });

test.each([
  ["a signal", "EEG", STARTS.map((_, k) => noise.slice(1000 * k, 1000 * (k + 1)))],
  ["another unit", "MU#1", inEpochs(first)],
])("a recorded spike train beside %s gives what its times give, cut by hand", async (_, name, x) => {
  const [answer, expected] = [await onFile(smr, { x: name, y: "MU#2" }), inline({ x, y: inEpochs(second) })];
  expect(answer.magnitudeSquared).toEqual(near(expected.magnitudeSquared));
  expect(answer.phase).toEqual(near(expected.phase, 6));
});

test("with no signal in the file, spike trains run to the last spike", async () => {
  const answer = await onFile(writeSpike2([units]), { x: "MU#1", y: "MU#2" });
  const expected = inline({ x: inEpochs(first, ramp(27)), y: inEpochs(second, ramp(27)) });
  expect(answer.magnitudeSquared).toEqual(near(expected.magnitudeSquared));
});

test.each([
  [/Several channels answer to "MU"/, { x: "EEG", y: "MU" }],
  [/spike train, which has no reference/, { x: "EEG", y: { channel: "MU#1", reference: "average" } }],
  [/spike train, which cannot be rectified/, { x: "EEG", y: "MU#1", rectify: "y" }],
  [/beside it is in trials/, { x: [ramp(1000), ramp(1000)], sampleRate: 1000, y: "MU#1" }],
])("a spike train that is misused gets %s", (message, more) => expect(onFile(smr, more)).rejects.toThrow(message));

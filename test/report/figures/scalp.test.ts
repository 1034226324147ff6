import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { toPng } from "../../../cli/png.ts";
import { methods, run } from "../../../core/index.ts";
import { frontToBack, onHead } from "../../../core/report/figures/head.ts";
import { figureOf, scalpFigure, toSvg } from "../../../core/report/figures/index.ts";
import { LEVELS, NO_VALUE, WHITE } from "../../../core/report/figures/raster.ts";
import { surfaceThrough } from "../../../core/report/figures/surface.ts";
import { standardPosition } from "../../../core/signals/electrodes.ts";
import { answerWith, epochs, layersOf, list, pictureOf, wordsOf } from "./drawn.ts";

const CAP = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split(" ");
const positions = CAP.map(standardPosition);
const layout = { positions: Object.fromEntries(CAP.map((name, i) => [name, positions[i]])) };
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

/** The dot at this point of a head of radius 1. */
const dotAt = ({ width, data }, [x, y]) =>
  data[Math.floor(((1 - y) / 2) * width) * width + Math.floor(((1 + x) / 2) * width)];
const markedIn = (spec) => layersOf(spec.vconcat[0], "point").find(({ stroke }) => stroke)?.rows ?? [];

describe("the head", () => {
  test("has each 10-20 place at its share of the way from the top", () => {
    const points = onHead(["Cz", "Fpz", "C3", "T8", "Iz"].map(standardPosition));
    expect(points.flat()).toEqual(near([0, 0, 0, 0.8, -0.4, 0, 0.8, 0, 0, -1]));
  });

  test("is the same in millimetres about another origin", () => {
    const moved = positions.map(([x, y, z]) => [90 * x + 3, 90 * y + 12, 90 * z + 40]);
    expect(onHead(moved).flat()).toEqual(near(onHead(positions).flat()));
  });

  test("takes flat positions as they are, and is not drawn for a shaft in the brain", () => {
    expect(onHead([[10, 5, 0], undefined, [30, 5, 0]])).toEqual([[-0.8, 0], undefined, [0.8, 0]]);
    expect(onHead(list(8, (i) => [10 + 5 * i, 3, 2 + i]))).toBeUndefined();
  });

  test("orders channels from front to back, and from left to right", () => {
    const reversed = CAP.toReversed();
    expect(frontToBack(onHead(reversed.map(standardPosition))).map((i) => reversed[i])).toEqual(CAP);
  });
});

test("the surface passes through its points, keeps a plane, and adds no extreme", () => {
  const points = onHead(positions);
  const rough = surfaceThrough(points.map((at, i) => ({ at, value: Math.sin(i * i) })));
  expect(points.map((at) => rough(...at))).toEqual(near(list(19, (i) => Math.sin(i * i))));
  const plane = surfaceThrough(points.map((at) => ({ at, value: 2 * at[0] - at[1] })));
  expect(plane(0.13, -0.27)).toBeCloseTo(0.53, 6);
  expect(plane(5, 0)).toBe(Math.max(...points.map(([x, y]) => 2 * x - y)));
  const twice = surfaceThrough([...points.map((at) => ({ at, value: 0 })), { at: points[3], value: 2 }]);
  expect(twice(...points[3])).toBeCloseTo(1, 6);
});

test("a map has its peak and its mark at the channel: left is left, and the nose is up", () => {
  const values = CAP.map((name) => ({ F3: 1, P4: -1, Cz: null })[name] ?? (name === "Cz" ? null : 0));
  const maps = [{ title: "", values, significant: CAP.map((name) => name === "F3") }];
  const spec = scalpFigure({ title: "", quantity: "dB", positions, maps });
  const picture = pictureOf(spec);
  expect(
    [
      [-0.33, 0.41],
      [0.33, -0.41],
      [0.95, 0.95],
    ].map((at) => dotAt(picture, at)),
  ).toEqual([expect.closeTo(LEVELS - 1, -1), expect.closeTo(0, -1), WHITE]);
  const [[centre], [mark, ...others]] = [layersOf(spec, "point")[0].rows, markedIn(spec)];
  expect([mark.x < centre.x, mark.y < centre.y, others]).toEqual([true, true, []]);
  expect(wordsOf(spec)).toContain("Channel with no value");
});

describe("an answer with channels", () => {
  const frequencies = list(30, (i) => i + 1);
  const byCell = (value) => CAP.map((name) => frequencies.map((hz) => value(name, hz)));
  const isAlpha = (name, hz) => name[0] === "O" && hz >= 9 && hz <= 11;
  const isBeta = (name, hz) => name === "C3" && hz === 20;
  const compared = (fields) =>
    answerWith({
      channels: CAP,
      layout,
      frequencies,
      p: byCell(() => 0.5),
      significant: byCell((name, hz) => isAlpha(name, hz) || isBeta(name, hz)),
      groups: [
        { label: "closed", power: byCell((name, hz) => (isAlpha(name, hz) ? 10 : isBeta(name, hz) ? 0.5 : 1)) },
        { label: "open", power: byCell(() => 1) },
      ],
      ...fields,
    });

  test("gets a head for each significant range, in decibels of the first group over the second", () => {
    const spec = figureOf(compared());
    expect(wordsOf(spec.vconcat[0])).toEqual([
      "9 to 11 Hz",
      "20 Hz",
      "largest at O1",
      "largest at C3",
      "−10",
      "0",
      "10",
      "Ratio of mean power (dB): closed − open",
    ]);
    expect(markedIn(spec)).toHaveLength(3);
    expect(dotAt(pictureOf(spec), [-0.25, -0.76])).toBeGreaterThan(LEVELS - 4);
  });

  test("gets a head for each cluster, on which only its own channels are marked", () => {
    const regions = [{ channels: ["O1"], fromHz: 9, toHz: 20, size: 3, mass: 9, p: 0.01 }];
    const spec = figureOf(compared({ regions, settings: { correction: "cluster", clusterAlpha: 0.05 } }));
    expect(wordsOf(spec).slice(0, 2)).toEqual(["9 to 20 Hz", "cluster p = 0.01"]);
    expect(markedIn(spec)).toHaveLength(1);
  });

  test("without positions has only its map of channels against frequency, with the first channel on top", () => {
    const power = byCell((name, hz) => (name === "Fp1" ? null : hz));
    const spec = figureOf(answerWith({ channels: CAP, layout: { positions: {} }, frequencies, power }));
    const { width, height, data } = pictureOf(spec);
    expect([data[0], data[width * (height - 1)], data.at(-1)]).toEqual([NO_VALUE, 0, LEVELS - 1]);
    expect(wordsOf(spec).slice(0, 19)).toEqual(CAP.toReversed());
  });
});

test("a map against a baseline diverges about 0, and has the event's line and the baseline at their true times", () => {
  const times = [-0.2, 0, 0.2, 0.4, 0.6, 0.8, 1];
  const changeDb = [times.map(() => 0), times.map((time) => (time > 0.3 ? -3 : 0))];
  const settings = { baseline: { fromSeconds: -0.8, toSeconds: -0.4 } };
  const spec = figureOf(answerWith({ frequencies: [10, 20], times, changeDb, settings }));
  const [event, baseline] = layersOf(spec.vconcat[0], "rule").map(({ rows }) => rows[0]);
  // Ten times from −0.8 s, across 300 pixels.
  expect([event.x, baseline.x, baseline.x2]).toEqual(near([135, 15, 75]));
  const { width, data } = pictureOf(spec);
  expect([data[0], data[width / 2], data[width - 1]]).toEqual([NO_VALUE, LEVELS / 2, 0]);
});

test("pairs get a matrix for each band", () => {
  const pairs = [
    ["a", "b"],
    ["a", "c"],
    ["b", "c"],
  ];
  const bands = [10, 20].map((hz) => ({ name: `b${hz}`, fromHz: hz - 1, toHz: hz + 1 }));
  const spec = figureOf(
    answerWith({
      pairs,
      bands,
      frequencies: [10, 20],
      magnitude: [
        [1, 0],
        [0, 0],
        [0, 1],
      ],
    }),
  );
  const corners = spec.vconcat[0].hconcat.map((matrix) => {
    const { width, data } = decode(Buffer.from(layersOf(matrix, "image")[0].rows[0].url.split(",")[1], "base64"));
    return [data[width / 2], data[(width / 2) * width + width - 1]];
  });
  expect(corners).toEqual([
    [LEVELS - 1, 0],
    [0, LEVELS - 1],
  ]);
});

describe("every method's answer is drawn", () => {
  const names = ["C3", "Cz", "C4", "Pz"];
  // The last channel is flat.
  const spread = (x, seed) => {
    const others = epochs(seed, 2 * x.length);
    return x.map((own, e) => [
      own,
      ...[0, 1].map((c) => own.map((value, t) => value + others[2 * e + c][t % 64])),
      own.map(() => 0),
    ]);
  };
  const requestOf = ({ example }, channels, paired) => {
    const own = ({ x, y, ...rest }, g = 0) => ({ ...rest, ...(x && { x: spread(x, g) }), ...(y && !paired && { y }) });
    return {
      ...own(example),
      ...(example.groups && { groups: example.groups.map(own) }),
      channels,
      ...(paired && { pairs: "all" }),
    };
  };
  const ofSignals = methods.filter(({ stages }) => stages);

  test.each(ofSignals.map((method) => [method.id, method]))(
    "for %s",
    async (id, method) => {
      const requests = [requestOf(method, names), requestOf(method, ["a", "b", "c", "d"])];
      // Pairs of fields hold no spikes.
      if ("pairs" in method.request.shape && !id.endsWith("spike-ppc")) requests.push(requestOf(method, names, true));
      const specs = requests.map((request) => figureOf(run(id, request)));
      for (const spec of specs) {
        expect(layersOf(spec, "image").length).toBeGreaterThan(0);
        expect(
          JSON.stringify(spec, (key, value) => (key === "url" ? "" : Object.is(value, Number.NaN) ? "NaN" : value)),
        ).not.toMatch(/NaN|undefined|Infinity/);
      }
      expect(await toSvg(specs[0])).not.toContain(id);
    },
    30_000,
  );
});

test("no text is cut off at the figure's edge, however long the names are", async () => {
  const long = (name) => `${name} ${"WIDE name µ ".repeat(5)}`;
  const [channels, bands] = [CAP.map(long), list(3, (i) => ({ name: long(i), fromHz: 10 * i + 1, toHz: 10 * i + 9 }))];
  const common = { frequencies: [5, 15, 25], bands, unit: "microvolts per metre", testName: long("Test") };
  const groupsOf = (power) => ["a", "b"].map((label, g) => ({ label: long(label), power: power(g) }));
  const byChannel = (cells) => CAP.map(() => cells);
  const placed = { positions: Object.fromEntries(channels.map((name, i) => [name, positions[i]])) };
  const answers = [
    { ...common, p: [0.5, 1e-30, 1], groups: groupsOf((g) => [1, 2e6, g + 1]) },
    {
      ...common,
      channels,
      layout: placed,
      p: byChannel([0.5, 0.1, 1]),
      groups: groupsOf((g) => byChannel([1, 2, g + 1])),
    },
    { ...common, channels, layout: placed, times: [-1, 0, 1], changeDb: byChannel(list(3, (i) => [i, -1, 2])) },
    { ...common, pairs: list(3, (i) => [channels[i], channels[i + 1]]), magnitude: list(3, () => [0, 0.5, 1]) },
  ];
  for (const answer of answers) {
    const { width, height, data, channels: depth } = decode(await toPng(await toSvg(figureOf(answerWith(answer)))));
    const border = [
      ...list(width, (x) => [x, (height - 1) * width + x]),
      ...list(height, (y) => [y * width, (y + 1) * width - 1]),
    ];
    expect(new Set(border.flat().map((dot) => data[dot * depth]))).toEqual(new Set([255]));
  }
}, 60_000);

import { expect, test } from "vitest";
import { UNLIMITED } from "../../core/budget.ts";
import { findMethod, run } from "../../core/index.ts";
import { figureOf, toSvg } from "../../core/report/figures/index.ts";
import { metered } from "../../worker/jobs/kind.ts";
import { createMemoryPool } from "../../worker/memory.ts";
import { testApp } from "./test-app.ts";

const { id, example } = findMethod("power/rank");

test.each([
  ["?format=svg", {}],
  ["", { Accept: "image/svg+xml" }],
])(
  "%s %j gives the library's SVG",
  async (query, headers) => {
    const answer = await testApp().send("POST", `/v1/${id}${query}`, example, headers);
    expect(answer.headers.get("Content-Type")).toBe("image/svg+xml");
    expect(answer.text).toBe(await toSvg(figureOf(run(id, example))));
  },
  30_000,
);

test("?format=vega-lite gives the spec", async () => {
  const { body } = await testApp().send("POST", `/v1/${id}?format=vega-lite`, example);
  expect(body).toEqual(figureOf(run(id, example)));
});

test("drawing counts against the request's memory", async () => {
  const { send } = testApp({ capacity: { bytes: 8 * 2 ** 20, operations: 1e12 } });
  expect((await send("POST", `/v1/${id}`, example)).status).toBe(200);
  expect((await send("POST", `/v1/${id}?format=svg`, example)).body.code).toBe("too-large");
});

test.each(["svg", "vega-lite"])("a figure as %s is paid for in full before any cell is computed", async (format) => {
  // Every cell is degenerate, which shows only once they have been computed. What the figure has cost by then, it cost before the work.
  const [{ id: method }, epoch] = [
    findMethod("coherence/hotelling"),
    Array.from({ length: 8000 }, (_, t) => Math.sin(t * t)),
  ];
  const request = { sampleRate: 1000, x: Array(4).fill(epoch), y: Array(4).fill(epoch) };
  const spent = (query, body) => {
    const budget = metered(UNLIMITED);
    const share = { ...createMemoryPool()(), attempt: (work) => work(budget) };
    return testApp({ openShare: () => share })
      .send("POST", `/v1/${method}${query}`, body)
      .then(({ status }) => ({ status, bytes: budget.bytes }));
  };
  const [plain, figure] = [await spent("", request), await spent(`?format=${format}`, request)];
  expect([plain.status, figure.status]).toEqual([422, 422]);
  const sound = { ...request, y: [1, 2, 3, 4].map((i) => epoch.map((value) => Math.sin(99 * i * value))) };
  const [soundPlain, soundFigure] = [await spent("", sound), await spent(`?format=${format}`, sound)];
  expect(soundFigure.status).toBe(200);
  expect(figure.bytes - plain.bytes).toBeGreaterThan(2 ** 20);
  expect(soundFigure.bytes - soundPlain.bytes).toBe(figure.bytes - plain.bytes);
});

test("a server with a renderer gives the SVG as a PNG, and one without says where to get it", async () => {
  const refused = await testApp().send("POST", `/v1/${id}?format=png`, example);
  expect([refused.status, refused.body.detail]).toEqual([400, expect.stringContaining("specstat serve")]);
  const { send } = testApp({ toPng: async (svg) => new TextEncoder().encode(`PNG of ${svg.slice(0, 4)}`) });
  for (const [query, headers] of [
    ["?format=png", {}],
    ["", { Accept: "image/png" }],
  ]) {
    const answer = await send("POST", `/v1/${id}${query}`, example, headers);
    expect([answer.headers.get("Content-Type"), answer.text]).toEqual(["image/png", "PNG of <svg"]);
  }
});

import { expect, test } from "vitest";
import { findMethod } from "../../core/index.ts";
import { testApp } from "./test-app.ts";

const { send } = testApp();
const { id, example } = findMethod("power-difference/mann-whitney");
const answer = (await send("POST", `/v1/${id}`, example)).body;

test.each(["csv", "vega-lite"])("an answer renders as the %s that its method gives", async (format) => {
  const [rendered, direct] = [
    await send("POST", `/v1/render?format=${format}`, answer),
    await send("POST", `/v1/${id}?format=${format}`, example),
  ];
  expect([rendered.status, rendered.text]).toEqual([200, direct.text]);
});

test.each([{ p: undefined }, { p: [0.5] }, { times: [0, 1] }, { method: 3 }])(
  "an answer changed by %j is refused",
  async (change) => {
    expect((await send("POST", "/v1/render?format=csv", { ...answer, ...change })).status).toBe(400);
  },
);

test("a method's help names every field of its request", async () => {
  const { help } = (await send("GET", `/v1/methods/${id}`)).body;
  for (const field of Object.keys(findMethod(id).request.shape)) expect(help).toContain(`  ${field}:`);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { calibrate } from "../../simulations/calibrate/index.ts";
import { plan } from "../../simulations/plan/index.ts";
import { form, testApp } from "./test-app.ts";

const { send } = testApp();
const SLOW = { timeout: 60_000 };
const file = new File([readFileSync(new URL("../../examples/grip.edf", import.meta.url))], "grip.edf");
const request = { x: "C3", y: "FDI", epochs: { seconds: 1 }, frequencies: { min: 15, max: 25 } };
const method = "coherence/parametric";

async function exampleOf(route) {
  const { body } = await send("GET", "/openapi.json");
  return body.paths[route].post.requestBody.content["application/json"].example;
}

test.each([
  ["/v1/calibrate", calibrate, "frequency,rejectionRate,rejectionRateLower,rejectionRateUpper,verdict,n"],
  ["/v1/plan", plan, "epochs,power,powerLower,powerUpper"],
])("%s answers its documented example in every format", SLOW, async (route, direct, header) => {
  const example = { ...(await exampleOf(route)), replicates: 20 };
  expect((await send("POST", route, example)).body).toEqual(await direct(example));
  expect((await send("POST", route, example, { Accept: "text/csv" })).text.split("\r\n")[0]).toBe(header);
  expect((await send("POST", `${route}?format=svg`, example)).text).toMatch(/^<svg.*<path/);
  expect((await send("POST", `${route}?format=vega-lite`, example)).body.$schema).toContain("vega-lite");
});

test.each(["/v1/calibrate", "/v1/plan"])(
  "%s gives the same for dotted fields, a request part and a stored recording",
  SLOW,
  async (route) => {
    const dotted = { x: "C3", y: "FDI", "epochs.seconds": "1", "frequencies.min": "15", "frequencies.max": "25" };
    const top = [
      ["file", file],
      ["method", method],
      ["replicates", "20"],
    ];
    const byFields = await send(
      "POST",
      route,
      form(...top, ...Object.entries(dotted).map(([name, text]) => [`request.${name}`, text])),
    );
    const byPart = await send("POST", route, form(...top, ["request", JSON.stringify(request)]));
    const { id } = (await send("POST", "/v1/recordings", form(["file", file]))).body;
    const stored = await send("POST", route, { method, replicates: 20, request: { ...request, recording: id } });
    expect(byFields.status).toBe(200);
    expect(byPart.body).toEqual(byFields.body);
    expect({ ...stored.body, settings: {} }).toEqual({ ...byFields.body, settings: {} });
  },
);

test("a plan's numbers and effect are read from plain fields", async () => {
  const fields = {
    method: "coherence-difference/jackknife",
    "effect.coherency": "0.8,0.2",
    epochs: "10,20",
    replicates: "20",
  };
  const { body } = await send("POST", "/v1/plan", form(...Object.entries(fields)));
  expect(body.settings).toMatchObject({ epochs: [10, 20], effect: { coherency: [0.8, 0.2] } });
});

test.each([
  [422, "no-surrogate", { method: "phase/signed-rank", request }],
  [422, "unknown-channel", { method, request: { ...request, x: "C9" } }],
  [413, "too-large", { method, request, replicates: 1_000_000 }],
  [400, "invalid-request", { method, request: [1] }],
  [400, "invalid-request", { method }],
])("calibrate gives %i %s", async (status, code, body) => {
  const answer = await send("POST", "/v1/calibrate", form(["file", file], ["request", JSON.stringify(body)]));
  expect([answer.status, answer.body.code]).toEqual([status, code]);
});

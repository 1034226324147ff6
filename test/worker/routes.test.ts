import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { findMethod, methods, run } from "../../core/index.ts";
import { readNestedAnalysis } from "../../worker/analysis-request.ts";
import { RESUME_MINUTES } from "../../worker/jobs/runner.ts";
import { formatBytes, LIMITS } from "../../worker/limits.ts";
import { edfFile } from "./sample-files.ts";
import { form, testApp } from "./test-app.ts";

const { send } = testApp();
const { example } = findMethod("power/estimate");

test.each(methods.map((method) => [method.id, method]))(
  "%s answers its example as the core does",
  async (id, method) => {
    const { body } = await send("POST", `/v1/${id}`, method.example);
    expect(body).toEqual(JSON.parse(JSON.stringify(run(id, method.example))));
  },
);

test("the list of methods is the catalogue", async () => {
  const { body } = await send("GET", "/v1/methods");
  expect(body.methods.map(({ id }) => id)).toEqual(methods.map(({ id }) => id));
  expect(Object.keys(body.methods[0]).join()).toBe(
    "id,kind,summary,assumptions,source,groups,parametricCounterpart,table",
  );
  expect(body.families.map(({ id }) => id)).toEqual([...new Set(methods.map(({ id }) => id.split("/")[0]))]);
});

test("a parametric counterpart answers its method's own example", async () => {
  const compared = (await send("GET", "/v1/methods")).body.methods.filter((method) => method.parametricCounterpart);
  expect(compared).not.toEqual([]);
  for (const { id, parametricCounterpart } of compared) {
    const { example } = methods.find((method) => method.id === id);
    expect((await send("POST", `/v1/${parametricCounterpart}`, example)).status, id).toBe(200);
  }
});

describe("formats", () => {
  test.each([
    ["?format=csv", "*/*", "text/csv"],
    ["", "text/csv", "text/csv"],
    ["", "text/csv;q=0.5, application/json", "application/json"],
    ["?format=json", "text/csv", "application/json"],
    ["", "text/html, */*", "application/json"],
  ])("%s with Accept %s gives %s", async (query, Accept, type) => {
    const { headers, text } = await send("POST", `/v1/power/estimate${query}`, example, { Accept });
    expect(headers.get("Content-Type")).toContain(type);
    expect(text).toMatch(type === "text/csv" ? /^frequency,.*\r\n2,/ : /^\{/);
  });

  test.each([
    ["?format=constructor", "format"],
    ["?alpha=0.01", "alpha"],
  ])("%s is refused, not ignored", async (query, field) => {
    expect((await send("POST", `/v1/power/estimate${query}`, example)).body).toMatchObject({ status: 400, field });
  });
});

describe("errors", () => {
  test("an unknown route is a problem that suggests the near one", async () => {
    const { headers, body } = await send("POST", "/v1/power/estimat", example);
    expect(headers.get("Content-Type")).toBe("application/problem+json");
    expect(headers.get("Access-Control-Allow-Origin")).toBe("*");
    expect(body).toEqual({
      type: "urn:specstat:problem:not-found",
      title: "Not found",
      status: 404,
      code: "not-found",
      field: null,
      detail: expect.stringContaining('Did you mean "/v1/power/estimate"?'),
    });
  });

  test("the wrong verb is a 405 that names the right one", async () => {
    const { headers, body } = await send("GET", "/v1/power/estimate");
    expect([body.status, body.code, headers.get("Allow")]).toEqual([405, "method-not-allowed", "POST"]);
  });

  test("a fault of the server's gives away nothing, and is logged under the request's id", async () => {
    const limiter = { secondsToWait: () => Promise.reject(new Error("private\n    at words")) };
    const { send, logs } = testApp({ access: { mode: "public" }, limiter });
    const { headers, body, text } = await send("GET", "/v1/recordings");
    const requestId = headers.get("X-Request-Id");
    expect(body).toMatchObject({ status: 500, detail: expect.stringContaining(requestId) });
    expect(logs).toMatchObject([{ requestId, route: "/v1/recordings", status: 500, code: "internal-error" }]);
    expect(logs[0].stack.length).toBeGreaterThan(1);
    expect(text + JSON.stringify(logs)).not.toMatch(/private|words/);
  });
});

describe("a request nested under its method", () => {
  const { app, send } = testApp();
  app.post("/v1/nested", async (c) => {
    const { request, recordings } = await readNestedAnalysis(c, z.object({ replicates: z.int() }));
    return c.json({ request, sent: recordings.sent });
  });
  const inner = { x: "2", epochs: { seconds: 1 } };
  const whole = { method: "power/estimate", replicates: 5, request: inner };
  const outer = [
    ["method", whole.method],
    ["replicates", "5"],
  ];

  test.each([
    ["plain fields", [...outer, ["request.x", "2"], ["request.epochs.seconds", "1"]]],
    ["a part with the inner request", [...outer, ["request", JSON.stringify(inner)]]],
    ["a part with the whole body", [["request", JSON.stringify(whole)]]],
  ])("is read from %s", async (_, entries) => {
    const { body } = await send("POST", "/v1/nested", form(["file", edfFile(1)], ...entries));
    expect(body).toEqual({ request: whole, sent: ["sample.edf"] });
  });

  test("needs its method", async () => {
    expect((await send("POST", "/v1/nested", { request: inner })).body).toMatchObject({ status: 400, field: "method" });
  });
});

describe("the OpenAPI document", async () => {
  const { app, send } = testApp();
  const { body: document, text } = await send("GET", "/openapi.json");
  const resolve = (reference) =>
    reference
      .split("/")
      .slice(1)
      .reduce((at, name) => at?.[name], document);

  test("describes every route of the API", () => {
    const served = app.routes.filter(({ method, path }) => method !== "ALL" && /^\/(v1|health)/.test(path));
    const described = Object.entries(document.paths).flatMap(([path, verbs]) =>
      Object.keys(verbs).map((verb) => `${verb.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ":$1")}`),
    );
    expect(new Set(described)).toEqual(new Set(served.map(({ method, path }) => `${method} ${path}`)));
  });

  test("has no reference that leads nowhere", () => {
    const references = [...text.matchAll(/"\$ref":"([^"]+)"/g)].map((match) => match[1]);
    expect(references).toContain("#/components/schemas/Signal");
    expect(references.filter((reference) => !resolve(reference))).toEqual([]);
  });

  test("types a method's request, its samples and its answer", () => {
    const { requestBody, responses } = document.paths["/v1/power/estimate"].post;
    const request = requestBody.content["application/json"];
    expect(request.example).toEqual(example);
    expect(resolve(request.schema.$ref)).toMatchObject({
      additionalProperties: false,
      properties: { alpha: { default: 0.05 } },
    });
    expect(document.components.schemas.ReadOptions.properties.timeAxis.enum).toEqual([0, 1]);
    expect(document.components.schemas.NumberArray).toMatchObject({
      type: "array",
      items: { anyOf: expect.any(Array) },
    });
    expect(resolve(responses[200].content["application/json"].schema.$ref).required).toContain("power");
  });
});

describe("the stated limits", () => {
  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
  const setting = (pattern) => Number(pattern.exec(read("wrangler.toml"))[1].replace("_", ""));

  test("are those in the code", () => {
    const stated = [...read("docs/limits.md").matchAll(/^\|[^|]+\| (\d+(?: [MG]B)?)/gm)].map((match) => match[1]);
    const coded = Object.entries(LIMITS).map(([name, value]) => {
      return name.endsWith("Bytes") ? formatBytes(value) : String(name === "operations" ? value / 1e9 : value);
    });
    expect(stated.sort()).toEqual([...coded, String(setting(/limit = (\d+)/))].sort());
  });

  test("include how often lost tasks are restarted", () => {
    expect(setting(/crons = \["\*\/(\d+) \* \* \* \*"\]/)).toBe(RESUME_MINUTES);
  });

  test("leave the work a margin of CPU time", () => {
    expect(3 * LIMITS.operations).toBeLessThanOrEqual(1e6 * setting(/cpu_ms = (\w+)/));
  });
});

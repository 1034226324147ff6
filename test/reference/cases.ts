// Reference cases: requests with the answers of SciPy, R, Chronux and MNE, and the rule for comparing with them.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { runOnRecordings, SpecstatError, sentRecordings } from "../../core/index.ts";
import { hasShared, sharedFolder } from "../shared-folder.ts";

export const suiteFile = (name) => JSON.parse(readFileSync(new URL(`${name}.json`, import.meta.url), "utf8"));

/** The cases of a suite, with each "@name" replaced by the suite's signal of that name. */
function casesIn(url) {
  const { cases, signals: own, signalsFrom } = JSON.parse(readFileSync(url, "utf8"));
  const signals = { ...(signalsFrom && suiteFile(signalsFrom).signals), ...own };
  const withSignals = (_, value) => (typeof value === "string" && value[0] === "@" ? signals[value.slice(1)] : value);
  return cases.map((one) => ({ ...one, request: JSON.parse(JSON.stringify(one.request, withSignals)) }));
}

export const suite = (name) => casesIn(new URL(`${name}.json`, import.meta.url));

/** A suite that sends public recordings; one placeholder, to report as skipped, when they are not there. */
export const recordingSuite = (name) =>
  hasShared
    ? casesIn(new URL(`reference/${name}-recordings.json`, sharedFolder))
    : [{ route: name, name: "recordings" }];

export const recordingBytes = (file) => new Uint8Array(readFileSync(new URL(`data/${file}`, sharedFolder)));

/** What the route would answer, with these files sent. */
export async function answerTo({ route, request }, files) {
  const recordings = await sentRecordings(files);
  try {
    return { status: 200, body: await runOnRecordings(route.slice("/v1/".length), request, { recordings }) };
  } catch (error) {
    if (!(error instanceof SpecstatError)) throw error;
    return { status: error.status, body: { code: error.code, detail: error.message } };
  }
}

/** A value under `floor` is compared as if it were that large. */
function expectClose(path, got, want, tolerance, floor) {
  if (Array.isArray(want)) {
    expect(got, path).toHaveLength(want.length);
    for (const [i, item] of want.entries()) expectClose(`${path}[${i}]`, got[i], item, tolerance, floor);
  } else if (typeof want === "number") {
    expect(got, path).toBeTypeOf("number");
    expect(Math.abs(got - want), `${path}: want ${want}, got ${got}`).toBeLessThanOrEqual(
      tolerance * Math.max(Math.abs(want), floor),
    );
  } else if (want && typeof want === "object") {
    for (const [key, item] of Object.entries(want)) expectClose(`${path}.${key}`, got[key], item, tolerance, 0);
  } else expect(got, path).toBe(want);
}

export function expectCase({ status = 200, expect: wanted, warns = [], tolerance }, response) {
  expect(response.status, response.body.detail).toBe(status);
  for (const [field, want] of Object.entries(wanted)) {
    const floor = field === "p" || field === "pAdjusted" ? 0 : Math.max(...[want].flat(3).map(Math.abs)) / 100;
    expectClose(field, response.body[field], want, tolerance, floor);
  }
  for (const code of warns) expect(response.body.warnings.map((warning) => warning.code)).toContain(code);
}

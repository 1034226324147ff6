import { expect, test } from "vitest";
import { meantCode, TriggerFollower } from "../../core/signals/triggers.ts";

test.each([
  ["a code that is held", [0, 5, 5, 0, 5], "5@1 5@4"],
  ["a line that rises late", [0, 16, 17, 17, 0], "17@2"],
  ["a line that falls late", [0, 17, 17, 16, 0], "17@1"],
  ["lines that cross between two codes", [1, 1, 3, 2, 2], "1@0 2@3"],
  ["a smoothed step", [0, 2.5, 5, 5, 1.5, 0], "5@2"],
  ["pulses of one sample, back to back", [0, 1, 3, 0], "1@1 3@2"],
  ["a pulse that no port would pass through", [0, 2, 5, 5, 0], "2@1 5@2"],
  ["a code held for two samples on the way", [0, 16, 16, 17, 17], "16@1 17@3"],
  ["labels", [0, "a", "b", "b"], "a@1 b@2"],
])("%s", (_, codes, expected) => {
  const found = [];
  const follower = new TriggerFollower((code, sample) => found.push(`${code}@${sample}`));
  for (const code of codes) follower.push(code);
  follower.finish();
  expect(found.join(" ")).toBe(expected);
});

test("a code is rounded only as far as its storage explains", () => {
  expect([meantCode(5.0004), meantCode(-0.0004), meantCode(4.97, 0.04), meantCode(Number.NaN)]).toEqual([5, 0, 5, 0]);
  expect([meantCode(5.01), meantCode(1.1, 0.1)]).toEqual([5.01, 1.1]);
});

import { expect, test } from "vitest";
import { curvesOf } from "../../dashboard/validation/results.ts";

const point = (method, axis, value, paired = false) => ({
  method,
  scenario: `power at ${axis} ${value}`,
  hypothesis: "alternative",
  sweep: { axis, label: axis, value },
  experiment: { signals: { [axis]: value }, paired },
});

test("a rival shares a curve only where it met the same data", () => {
  const own = [point("a", "epochs", 5), point("a", "epochs", 10), point("a", "effect", 1)];
  const [alike, paired] = [point("b", "epochs", 5), point("b", "effect", 1, true)];
  expect(curvesOf([...own, alike, paired], "a")).toEqual([[own[0], own[1], alike], [own[2]]]);
});

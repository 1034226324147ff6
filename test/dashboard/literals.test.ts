import { expect, test } from "vitest";
import { curlQuoted, matlabQuoted, pythonLiteral, rLiteral, shellQuoted } from "../../dashboard/code/literals.ts";

const request = { paired: true, p: [1e-7, null], bands: { "low beta": [13], in: {} } };

test("Python's constants replace JSON's, except inside text", () => {
  expect(pythonLiteral({ ...request, x: 'true "a"\\' })).toBe(String.raw`{
    "paired": True,
    "p": [1e-7, None],
    "bands": {"low beta": [13], "in": {}},
    "x": "true \"a\"\\"
}`);
});

test("R quotes the names that it must, and keeps an empty object an object", () => {
  expect(rLiteral(request)).toBe(`list(
  paired = TRUE,
  p = list(1e-7, NA),
  bands = list("low beta" = list(13), "in" = setNames(list(), character()))
)`);
});

test("each language's own quote mark is escaped its own way", () => {
  expect(shellQuoted("it's $a")).toBe(String.raw`'it'\''s $a'`);
  expect(matlabQuoted("it's\na")).toBe("['it''s' newline 'a']");
  expect(curlQuoted('a"b\\')).toBe(String.raw`"a\"b\\"`);
});

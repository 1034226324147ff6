import { readFileSync } from "node:fs";
import { test } from "vitest";
import { bytesSource } from "../../core/index.ts";
import { answerTo, expectCase, suite } from "./cases.ts";

const input = (file) => bytesSource(file, readFileSync(new URL(`inputs/${file}`, import.meta.url)));

test.each(["file-traps", "result-traps"].flatMap(suite))("$name", async (one) =>
  expectCase(one, await answerTo(one, (one.files ?? []).map(input))),
);

// npm run papers [-- name …]: runs the suites whose names start so, and writes each one's results and plot.
import { mkdirSync, writeFileSync } from "node:fs";
import { toSvg } from "../../core/report/figures/index.ts";
import { suggestion } from "../../core/suggestions.ts";
import { digits } from "../harness/summary.ts";
import { figureOfFindings } from "./figure.ts";
import { runSuite } from "./suite.ts";
import { SUITES } from "./suites.ts";

const RESULTS = new URL("results/", import.meta.url);
const FIGURES = new URL("../../docs/figures/papers/", import.meta.url);

const wanted = process.argv.slice(2);
const unknown = wanted.find((start) => !SUITES.some(({ name }) => name.startsWith(start)));
if (unknown !== undefined) {
  console.error(
    `No suite's name starts with "${unknown}". ${suggestion(
      unknown,
      SUITES.map(({ name }) => name),
    )}`,
  );
  process.exit(2);
}

for (const folder of [RESULTS, FIGURES]) mkdirSync(folder, { recursive: true });
for (const suite of SUITES.filter(
  ({ name }) => wanted.length === 0 || wanted.some((start) => name.startsWith(start)),
)) {
  const { name, replicates } = suite;
  const before = process.cpuUsage();
  const text = JSON.stringify({ name, replicates, ...runSuite(suite) }, (_, value) =>
    typeof value === "number" ? digits(value) : value,
  );
  writeFileSync(new URL(`${name}.json`, RESULTS), `${text}\n`);
  const svg = await toSvg(figureOfFindings(suite, JSON.parse(text)));
  // A hundredth of a pixel is finer than any screen or printer shows.
  const compact = svg.replace(/ (d|transform)="[^"]*"/g, (attribute) => attribute.replace(/(\.\d\d)\d+/g, "$1"));
  writeFileSync(new URL(`${name}.svg`, FIGURES), `${compact}\n`);
  console.log(`${name}: ${(process.cpuUsage(before).user / 1e6).toFixed(1)} s`);
}

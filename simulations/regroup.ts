// node simulations/regroup.ts VALUES.csv [REPLICATES]: the family-wise rate when real subjects get made-up variables.
// VALUES.csv is the table of subjects/estimate, for one condition or two.
import { readFileSync } from "node:fs";
import { UNLIMITED } from "../core/budget.ts";
import { bytesSource, findMethod, run, sentRecordings } from "../core/index.ts";
import { parseRequest } from "../core/pipeline/schema/parse.ts";
import { withFilesRead } from "../core/pipeline/subjects/files.ts";
import type { StudyRequest } from "../core/pipeline/subjects/schema.ts";
import { percentWithInterval } from "./calibrate/percent.ts";
import { createRandom, shuffled } from "./generators/random.ts";
import { judge } from "./harness/verdict.ts";

const [path, replicates = "1000"] = process.argv.slice(2);
const files = await sentRecordings([bytesSource("values.csv", new Uint8Array(readFileSync(path)))]);
const study = await withFilesRead(parseRequest(findMethod("subjects/t").request, {}) as StudyRequest, files, UNLIMITED);
const places = [...(study.subjects as string[]).keys()];

const DESIGNS = {
  halves: places.map((s) => (s % 2 ? "a" : "b")),
  "a third against the rest": places.map((s) => (s % 3 ? "a" : "b")),
  "a skewed score": places.map((s) => -Math.log((s + 0.5) / places.length)),
};

const rows = Object.entries(DESIGNS).map(([design, values]) => {
  const rates = ["bh", "max", "cluster"].map((correction) => {
    let found = 0;
    for (let seed = 0; seed < Number(replicates); seed++) {
      const variables = { made: shuffled<string | number>(values, createRandom("regroup", design, seed)) };
      // With 99 draws, bh would need a fifth of all the cells at the least p.
      const resamples = correction === "bh" ? 499 : 99;
      const { regions } = run("subjects/t", {
        ...study,
        variables,
        effect: "made",
        correction,
        resamples,
        seed,
      } as never);
      found += +(regions.length > 0);
    }
    const { rejectionRate, interval } = judge(found, Number(replicates), 0.05);
    return [correction, percentWithInterval(rejectionRate, interval)];
  });
  return { design, ...Object.fromEntries(rates) };
});
console.table(rows);

// npm run bench -- [section…] [--write]. With --write the tables replace those in docs/performance.md.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { measureCores } from "./cores.ts";
import { measureGrowth } from "./growth.ts";
import { measureHttp } from "./http.ts";
import { measureMemory } from "./memory/measure.ts";
import { comparePeers } from "./peers/compare.ts";
import { conditions, type Report, writeSection } from "./report.ts";
import { measureScaling } from "./scaling.ts";
import { measureScalp } from "./scalp/measure.ts";
import { measureStudy } from "./study.ts";
import { checkWork } from "./work/check.ts";

const SECTIONS: Record<string, (scratch: string) => Report | Promise<Report>> = {
  peers: comparePeers,
  growth: measureGrowth,
  scaling: measureScaling,
  cores: measureCores,
  memory: measureMemory,
  scalp: measureScalp,
  study: measureStudy,
  work: checkWork,
  http: measureHttp,
};

const { values, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}

for (const section of positionals.length > 0 ? positionals : ["peers"]) {
  const scratch = mkdtempSync(join(tmpdir(), "specstat-bench-"));
  try {
    const { text, faults } = await SECTIONS[section](scratch);
    const whole = `${text}\n\n${conditions(section)}`;
    console.log(`\n${whole}\n`);
    if (values.write) writeSection(section, whole);
    for (const fault of faults) console.error(`Fault: ${fault}`);
    if (faults.length > 0) process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

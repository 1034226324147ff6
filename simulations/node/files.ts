import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { SpecstatError } from "../../core/index.ts";
import { toSvg } from "../../core/report/figures/index.ts";
import { artefactFigure } from "../harness/artefact-figure.ts";
import { validationPage } from "../harness/page.ts";
import { type Stored, validationResults } from "../harness/published.ts";
import { scenarios } from "../scenarios/all.ts";
import { idOf } from "../scenarios/scenario.ts";

export const RESULTS_FILE = fileURLToPath(new URL("../results/validation.json", import.meta.url));
const PAGE_FILE = fileURLToPath(new URL("../../docs/validation.md", import.meta.url));
const FIGURE_FILE = fileURLToPath(new URL("../../docs/figures/artefacts.svg", import.meta.url));

export function readJson(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    throw new SpecstatError(
      "unreadable-file",
      undefined,
      `${file} cannot be read as JSON: ${(error as Error).message}`,
    );
  }
}

/** The results of a shard or a method, as `--full --out` writes them. */
export function readResults(file: string): Stored {
  const [results, known] = [readJson(file) ?? {}, new Set(scenarios.map(idOf))];
  const ids = Object.keys(results);
  if (ids.length > 0 && ids.every((id) => known.has(id))) return results as Stored;
  const detail = `${file} does not hold results of these scenarios. Make it with --full --out, from this version.`;
  throw new SpecstatError("unreadable-file", undefined, detail);
}

export function writeText(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/**
 * Lays `fresh` over the results in the file, and drops those of scenarios that are gone. One result a line, in the
 * scenarios' order, keeps a change to one method apart from the rest. The page and its figure are remade with the committed file.
 */
export async function mergeResults(file: string, fresh: Stored): Promise<void> {
  const all: Stored = { ...(existsSync(file) && (readJson(file) as Stored)), ...fresh };
  const lines = scenarios
    .map(idOf)
    .flatMap((id) => (id in all ? `${JSON.stringify(id)}:${JSON.stringify(all[id])}` : []));
  writeText(file, `{\n${lines.join(",\n")}\n}\n`);
  if (file !== RESULTS_FILE) return;
  writeText(PAGE_FILE, validationPage(validationResults(all)));
  writeText(FIGURE_FILE, await toSvg(artefactFigure(validationResults(all))));
}

// The forms of a whole answer, and the files that `--out` names.
import { access, constants, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { type Spec, toSvg } from "../core/report/figures/index.ts";
import { listed, quoted } from "../core/suggestions.ts";
import { invalid } from "../worker/problems.ts";
import { unlessMissing } from "./files.ts";
import { toPng } from "./png.ts";

/** How an answer becomes a table and a figure. */
export interface View<Answer> {
  csv(answer: Answer): string;
  figure(answer: Answer): Spec;
}

interface Format<Content = string> {
  ending: string;
  render<Answer>(view: View<Answer>, answer: Answer): Content | Promise<Content>;
}

export const FORMATS: Record<string, Format> = {
  json: { ending: ".json", render: (_, answer) => JSON.stringify(answer) },
  csv: { ending: ".csv", render: (view, answer) => view.csv(answer) },
  svg: { ending: ".svg", render: (view, answer) => toSvg(view.figure(answer)) },
  "vega-lite": { ending: ".vl.json", render: (view, answer) => JSON.stringify(view.figure(answer)) },
};

/** A PNG goes only to a file. */
const FILE_FORMATS: Format<string | Uint8Array>[] = [
  ...Object.values(FORMATS),
  { ending: ".png", render: async (view, answer) => toPng(await toSvg(view.figure(answer))) },
];

export const ENDINGS_TEXT = listed(FILE_FORMATS.map(({ ending }) => ending));

/** Checks, before any long work, that the file can be written. */
export async function formatOf(path: string): Promise<Format<string | Uint8Array>> {
  const format = FILE_FORMATS.findLast(({ ending }) => path.toLowerCase().endsWith(ending));
  if (!format) throw invalid("out", `The name ${quoted(path)} gives no format. End it in one of ${ENDINGS_TEXT}.`);
  const [folder, old] = await Promise.all([dirname(path), path].map((name) => stat(name).catch(unlessMissing)));
  if (!folder?.isDirectory()) throw invalid("out", `There is no folder ${quoted(dirname(path))}. Make it first.`);
  if (old && !old.isFile()) throw invalid("out", `${quoted(path)} is not a plain file. Choose another name.`);
  for (const name of [dirname(path), ...(old ? [path] : [])]) await access(name, constants.W_OK);
  return format;
}

async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(unlessMissing);
  return found && `${found.dev}:${found.ino}`;
}

/** A table of data and a table of results both end in .csv. */
export async function protectInputs(outputs: readonly string[], inputs: readonly string[]): Promise<void> {
  const taken = await Promise.all(inputs.map(identityOf));
  for (const path of outputs) {
    const identity = await identityOf(path);
    if (identity && taken.includes(identity)) {
      throw invalid("out", `${quoted(path)} is one of this command's inputs, and would be lost. Choose another name.`);
    }
  }
}

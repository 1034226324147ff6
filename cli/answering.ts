// What `run`, `calibrate` and `plan` share: from a method, files and fields to an answer on the terminal and in files.
import { buffer } from "node:stream/consumers";
import { z } from "zod";
import { type Budget, findMethod, type Method, SpecstatError, type Warning } from "../core/index.ts";
import { fields } from "../core/pipeline/schema/fields.ts";
import { quoted } from "../core/suggestions.ts";
import { type Field, fromDottedFields } from "../worker/body/dotted-fields.ts";
import { prepareJson } from "../worker/body/json.ts";
import { decodeText } from "../worker/body/text.ts";
import { invalid } from "../worker/problems.ts";
import { optionsIn, splitArguments } from "./arguments.ts";
import { machineBudget } from "./budget.ts";
import { EXIT, type Terminal } from "./command.ts";
import { fileSource } from "./files.ts";
import { ENDINGS_TEXT, FORMATS, formatOf, protectInputs, type View } from "./outputs.ts";
import { type Report, withProgress } from "./progress.ts";
import { type DiskRecordings, diskRecordings } from "./recordings.ts";
import { studyFiles } from "./study-files.ts";
import { summaryOf } from "./summary.ts";
import { paragraph, warningsText } from "./text.ts";
import { writeWhole } from "./whole-file.ts";

const file = z.string().meta({ title: "FILE" });

export const answerOptions = fields({
  request: file.optional().describe("A request in JSON, to which the fields add. - is standard input."),
  out: file.optional().describe(`Write the whole answer, as ${ENDINGS_TEXT}. May be given several times.`),
  format: z.enum(Object.keys(FORMATS)).optional().describe("Print the whole answer in place of the summary."),
});

/** Beyond this, the text of a request is too long for a JavaScript string. */
const LONGEST_REQUEST = 500e6;

async function readRequest(path: string): Promise<unknown> {
  const source = path === "-" ? undefined : await fileSource(path, "request");
  const bytes = source ? await source.read(0, Math.min(source.size, LONGEST_REQUEST)) : await buffer(process.stdin);
  if (bytes.length < LONGEST_REQUEST) return prepareJson(decodeText(bytes, "", "request"), "request").parse();
  throw new SpecstatError(
    "too-large",
    "request",
    "A request is limited to 500 MB. Save the samples as a .npy or .mat file.",
  );
}

export function methodIn([id]: readonly string[], command: string): Method {
  if (id !== undefined && !id.startsWith("-")) return findMethod(id);
  throw invalid(
    "method",
    `Name a method first, as in "specstat ${command} power/rank". "specstat methods" lists them.`,
  );
}

function unusedFiles({ given, opened }: DiskRecordings): Warning[] {
  return given
    .filter((path) => !opened.some(([main]) => main === path))
    .map((path) => ({ code: "unused-file", message: `The request takes nothing from ${quoted(path)}.` }));
}

export interface Task<Answer> {
  method: Method;
  view: View<Answer>;
  /** The command's own fields, beside the method's, and whether a flag is one of them. */
  own?: { shape: z.ZodRawShape; takes(flag: Field): boolean };
  answer(
    request: unknown,
    own: Field[],
    sources: { recordings: DiskRecordings; budget: Budget; paths: readonly string[]; report?: Report },
  ): Promise<Answer>;
}

/** `args` follow the method's id. */
export async function answerTask<Answer extends Record<string, unknown>>(
  task: Task<Answer>,
  args: readonly string[],
  terminal: Terminal,
): Promise<number> {
  const { method, view } = task;
  const all = z.object({ ...task.own?.shape, ...(method.request as z.ZodObject).shape, ...answerOptions.shape });
  const { positionals, flags } = splitArguments(args, all);
  const isOption = ([name]: Field): boolean => Object.hasOwn(answerOptions.shape, name);
  // A path may hold a comma, so `--out` is repeated and is never a list.
  const outputs = flags.filter(([name]) => name === "out").map(([, path]) => path);
  const options = optionsIn(
    flags.filter((flag) => flag[0] !== "out" && isOption(flag)),
    answerOptions,
  );
  const own = flags.filter((flag) => task.own?.takes(flag));
  const request = fromDottedFields(
    flags.filter((flag) => !isOption(flag) && !own.includes(flag)),
    method.request,
    options.request === undefined ? {} : await readRequest(options.request),
  );
  const formats = await Promise.all(outputs.map(formatOf));
  await protectInputs(outputs, [...positionals, options.request ?? "-"]);

  const { answer, recordings } = await withProgress(terminal, async (report) => {
    const recordings = await (method.bySubject ? studyFiles(positionals) : diskRecordings(positionals, report));
    // Work that reports for itself knows better than the estimate.
    let isEstimated = !method.bySubject;
    const budget = machineBudget((operations) => {
      if (isEstimated) report(`Analysing, for roughly ${Math.ceil(operations / 1e9)} s`);
    });
    const ownReport: Report = (...told) => {
      isEstimated = false;
      report(...told);
    };
    const sources = { recordings, budget, paths: positionals, report: terminal.showsProgress ? ownReport : undefined };
    return { answer: await task.answer(request, own, sources), recordings };
  });
  if (options.format) terminal.out((await FORMATS[options.format].render(view, answer)).replace(/(?<!\n)$/, "\n"));
  else terminal.out(summaryOf(method, answer, method.bySubject ? positionals : recordings.opened.flat(), terminal));
  terminal.err(
    warningsText([...(options.format ? (answer.warnings as Warning[]) : []), ...unusedFiles(recordings)], terminal),
  );

  await protectInputs(outputs, recordings.opened.flat());
  for (const [i, path] of outputs.entries()) {
    await writeWhole(path, await formats[i].render(view, answer));
    terminal.err(paragraph(`Wrote ${path}`, terminal));
  }
  return EXIT.done;
}

// `specstat validate --recordings`: error rates on a folder of resting recordings, under made-up designs.
import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { SpecstatError, VERSION } from "../core/index.ts";
import { listed, quoted } from "../core/suggestions.ts";
import { percent } from "../simulations/calibrate/percent.ts";
import type { Rest } from "../simulations/resting/designs.ts";
import { type RestingRate, restingRate } from "../simulations/resting/rates.ts";
import { readRest } from "../simulations/resting/rest.ts";
import { trials } from "../simulations/resting/trials.ts";
import { invalid } from "../worker/problems.ts";
import { machineBudget } from "./budget.ts";
import { EXIT, type Terminal } from "./command.ts";
import { FORMATS, formatOf } from "./outputs.ts";
import { withProgress } from "./progress.ts";
import { diskRecordings } from "./recordings.ts";
import { page, paragraph, table } from "./text.ts";
import { writeWhole } from "./whole-file.ts";

/** With few people an interval can start at 10⁻³⁰, which reads better as 0. */
const NEXT_TO_NOTHING = 1e-4;
const ENDINGS = [".edf", ".bdf", ".vhdr", ".set", ".fif"];

/** A study's folder holds its tasks too, so where some files have "rest" in their names only those count. */
async function restingFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT" && error.code !== "ENOTDIR") throw error;
    throw invalid("recordings", `There is no folder ${quoted(folder)}. Name one that holds resting recordings.`);
  });
  const all = names.filter(
    (name) => !basename(name).startsWith(".") && ENDINGS.some((end) => name.toLowerCase().endsWith(end)),
  );
  const named = all.filter((name) => /rest/i.test(basename(name)));
  if (all.length > 0) return (named.length > 0 ? named : all).sort();
  throw invalid(
    "recordings",
    `No file in ${quoted(folder)} ends in one of ${listed(ENDINGS)}. Name a folder of such recordings.`,
  );
}

async function restsIn(folder: string, terminal: Terminal): Promise<Rest[]> {
  const rests: Rest[] = [];
  for (const name of await restingFiles(folder)) {
    try {
      rests.push(
        await readRest(name.replaceAll("\\", "/"), await diskRecordings([join(folder, name)]), machineBudget()),
      );
    } catch (error) {
      if (!(error instanceof SpecstatError)) throw error;
      terminal.err(paragraph(`Left out ${name}: ${error.message}`, terminal));
    }
  }
  return rests;
}

function ratesText(title: string, rates: readonly RestingRate[]): string | false {
  const rows = rates.map(({ method, asks, design, requests, rate, interval, plainRate, isLiberal }) => [
    method,
    asks,
    design,
    String(requests),
    percent(rate) + (isLiberal ? " liberal" : ""),
    interval.map((end) => percent(end < NEXT_TO_NOTHING ? 0 : end)).join(" to "),
    plainRate === undefined ? "" : percent(plainRate),
  ]);
  const header = ["Method", "Request", "Design", "Requests", "Rate", "95% interval", "Remedy off"];
  return rows.length > 0 && `${title}:\n${table([header, ...rows], {})}`;
}

export async function validateOnRecordings(
  folder: string,
  methods: readonly string[],
  out: string | undefined,
  terminal: Terminal,
): Promise<number> {
  const chosen = trials.filter(
    ({ method }) => methods.length === 0 || methods.some((id) => [method, method.split("/")[0]].includes(id)),
  );
  if (chosen.length === 0) {
    const tried = listed([...new Set(trials.map(({ method }) => method))], 20);
    throw invalid("method", `That method is not tried on recordings. Choose from ${tried}, or their families.`);
  }
  if (out && (await formatOf(out)) !== FORMATS.json)
    throw invalid("out", "The rates are written as JSON. End the name in .json.");
  const rests = await restsIn(folder, terminal);
  const rates = await withProgress(terminal, async (report) =>
    chosen.flatMap((trial, i) => {
      report(`Trial ${i + 1} of ${chosen.length}`);
      return restingRate(trial, rests) ?? [];
    }),
  );
  if (rates.length === 0) {
    const detail = `No recording in ${quoted(folder)} suits these trials. Each needs 40 unbroken seconds, and a test of coherence needs two people.`;
    throw new SpecstatError("too-few-epochs", "recordings", detail);
  }
  terminal.out(
    page(
      paragraph(
        `${rests.length} resting ${rests.length > 1 ? "recordings" : "recording"} in ${folder}, in epochs of 1 s.`,
        terminal,
      ),
      ratesText(
        "Requests with a significant cell and no true effect, at a nominal 5%",
        rates.filter(({ hasEffect }) => !hasEffect),
      ),
      ratesText(
        "Requests that found doubled alpha power",
        rates.filter(({ hasEffect }) => hasEffect),
      ),
    ),
  );
  if (out) await writeWhole(out, JSON.stringify({ version: VERSION, rates }));
  return rates.some(({ isLiberal }) => isLiberal) ? EXIT.validationFailed : EXIT.done;
}

import { z } from "zod";
import { toCsv } from "../../core/index.ts";
import { figureOf } from "../../core/report/figures/index.ts";
import { answerOptions, answerTask, methodIn } from "../answering.ts";
import { optionsIn } from "../arguments.ts";
import type { Command } from "../command.ts";
import { runOnCores } from "../cores/run-on-cores.ts";
import { flagsText, methodHelp } from "../help.ts";
import { page } from "../text.ts";

const threads = z.int().min(1).max(256).optional().describe("For long work. One for each core by default.");
const options = answerOptions.extend({ threads });

export const run: Command = {
  summary: "Run a method on files, on this machine.",
  usage: "METHOD [FILE…] [--FIELD VALUE…] [OPTIONS]",
  options,
  examples: [
    "run coherence/spatial-signed-rank grip.edf --x C3 --y FDI --epochs.seconds 1",
    "run power/estimate grip.edf --x C3 --epochs.seconds 2 --out power.csv --out power.svg",
    "run power/rank --help",
  ],
  help: (args, terminal) =>
    args.length > 0
      ? page(methodHelp(methodIn(args, "run"), terminal), flagsText("Options", options, terminal))
      : undefined,
  run(args, terminal) {
    const method = methodIn(args, "run");
    return answerTask<Record<string, unknown>>(
      {
        method,
        view: { csv: (answer) => toCsv(method, answer), figure: (answer) => figureOf(answer) },
        own: { shape: { threads }, takes: ([name]) => name === "threads" },
        answer: (request, own, sources) =>
          runOnCores(method.id, request, { ...sources, threads: optionsIn(own, options).threads }),
      },
      args.slice(1),
      terminal,
    );
  },
};

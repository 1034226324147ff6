import { runOnRecordings, toCsv } from "../../core/index.ts";
import { figureOf } from "../../core/report/figures/index.ts";
import { answerOptions, answerTask, methodIn } from "../answering.ts";
import type { Command } from "../command.ts";
import { flagsText, methodHelp } from "../help.ts";
import { page } from "../text.ts";

export const run: Command = {
  summary: "Run a method on files, on this machine.",
  usage: "METHOD [FILE…] [--FIELD VALUE…] [OPTIONS]",
  options: answerOptions,
  examples: [
    "run coherence/spatial-signed-rank grip.edf --x C3 --y FDI --epochs.seconds 1",
    "run power/estimate grip.edf --x C3 --epochs.seconds 2 --out power.csv --out power.svg",
    "run power/rank --help",
  ],
  help: (args, terminal) =>
    args.length > 0
      ? page(methodHelp(methodIn(args, "run"), terminal), flagsText("Options", answerOptions, terminal))
      : undefined,
  run(args, terminal) {
    const method = methodIn(args, "run");
    return answerTask<Record<string, unknown>>(
      {
        method,
        view: { csv: (answer) => toCsv(method, answer), figure: (answer) => figureOf(answer) },
        answer: (request, _, sources) => runOnRecordings(method.id, request, sources),
      },
      args.slice(1),
      terminal,
    );
  },
};

import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { z } from "zod";
import { SpecstatError } from "../../core/errors.ts";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { quoted } from "../../core/suggestions.ts";
import { parseKeys } from "../../worker/keys.ts";
import { invalid } from "../../worker/problems.ts";
import { readArguments } from "../arguments.ts";
import { type Command, EXIT } from "../command.ts";
import { unlessMissing } from "../files.ts";

const options = fields({
  port: z.int().min(0).max(65_535).default(8787).describe("0 takes any free one."),
  storage: z.string().meta({ title: "FOLDER" }).default("specstat-storage").describe("For stored recordings and jobs."),
  log: z.boolean().default(false).describe("Print a line for every request, and not only for the server's own faults."),
});

/** A variable that a script failed to fill must not open the server. */
function describeKeys(keys: string | undefined): string {
  if (keys === undefined) return "off: any program on this machine may use the server. SPECSTAT_KEYS turns them on.";
  const { length } = parseKeys(keys);
  if (length > 0) return `on: ${length} in SPECSTAT_KEYS`;
  const detail = "SPECSTAT_KEYS is set, and holds no key. List the keys in it, or unset it to serve with none.";
  throw new SpecstatError("not-configured", undefined, detail);
}

export const serve: Command = {
  summary: "Serve the HTTP API, its reference and the dashboard to this machine alone.",
  usage: "[OPTIONS]",
  options,
  examples: ["serve", "serve --port 9000 --storage ~/study/specstat"],
  async run(args, terminal) {
    const { port, storage, log: logsAll } = readArguments(args, options, 0).options;
    if ((await stat(storage).catch(unlessMissing))?.isDirectory() === false) {
      throw invalid("storage", `${quoted(storage)} is a file. Name a folder, which need not exist yet.`);
    }
    const keys = process.env.SPECSTAT_KEYS;
    const access = describeKeys(keys);
    const log = (entry: object): void => {
      if (logsAll || "stack" in entry) terminal.err(`${JSON.stringify(entry)}\n`);
    };
    // The other commands start sooner without the server's code.
    const { startServer } = await import("../server.ts");
    const { url, closed } = await startServer({ port, storage, keys, log }).catch((error: NodeJS.ErrnoException) => {
      if (error.syscall === "listen")
        error.message = `Port ${port} is not free (${error.code}). Choose another with --port.`;
      throw error;
    });
    terminal.out(
      `Dashboard  ${url}\nReference  ${url}/docs\nStorage    ${resolve(storage)}\nKeys       ${access}\nCtrl-C stops the server.\n`,
    );
    await closed;
    return EXIT.done;
  },
};

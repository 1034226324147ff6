// A program as a process of its own, with what it took of the machine.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** The most resident memory that the command may take on two threads. Each further thread adds its own. */
export const COMMAND_MB = 500;
export const TWO_THREADS = ["--threads", "2"];
export const COMMAND = new URL("../cli/main.ts", import.meta.url);

export const SCALP_CHANNELS = [
  ...["F", "FC", "C", "CP", "P"].flatMap((row) => [..."7531z2468"].map((place) => row + place)),
  ..."Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz T9 T10".split(" "),
];

const AT_EXIT =
  "data:text/javascript,process.on('exit',()=>console.log('\\n'+JSON.stringify(process.resourceUsage())))";

/** The last two lines that a program prints, the second being its use of the machine. */
export async function outputOf(
  flags: string[],
  program: URL,
  ...rest: string[]
): Promise<[string, NodeJS.ResourceUsage]> {
  const args = ["--import", AT_EXIT, ...flags, fileURLToPath(program), ...rest];
  const { stdout } = await promisify(execFile)(process.execPath, args, { maxBuffer: 2 ** 26 });
  const lines = stdout.split("\n").filter(Boolean);
  return [lines[lines.length - 2], JSON.parse(lines[lines.length - 1])];
}

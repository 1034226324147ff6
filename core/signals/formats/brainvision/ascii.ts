// Analyzer's text export: a line for each sample or, vectorised, a line for each channel.
import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Samples } from "../../recording.ts";
import { FEWER_SAMPLES, SMALLER_FILE, unreadable } from "../faults.ts";
import { findEncoding } from "../text/encoding.ts";
import { forEachLine } from "../text/lines.ts";
import { parseNumber } from "../text/numbers.ts";
import type { AsciiLayout, BrainVisionHeader } from "./header.ts";

export interface AsciiData {
  /** Whole samples of each channel. */
  samples: number;
  /** Whether a last line that is not whole was left out. */
  isCut: boolean;
  read(indices: readonly number[], budget: Budget): Promise<Samples[]>;
}

export async function openAscii(
  file: ByteSource,
  { channels, multiplexed }: BrainVisionHeader,
  { mark, skipLines, skipColumns }: AsciiLayout,
  budget: Budget,
): Promise<AsciiData> {
  const text = { file, encoding: await findEncoding(file, undefined, budget) };
  const cellsOf = (content: string, row: number): string[] => {
    const name = multiplexed || skipColumns !== 1 ? undefined : channels[row]?.name;
    // A channel's name may have spaces in it.
    const isNamed = name && content.startsWith(name) && /^[\s,;]/.test(content.slice(name.length));
    const rest = (isNamed ? content.slice(name.length) : content).trim();
    const gap = mark === "." && !/[\s;]/.test(rest) ? "," : /[\s;]+/;
    return rest
      .replace(/^[,;]\s*|\s*[,;]$/g, "")
      .split(gap)
      .slice(isNamed ? 0 : skipColumns);
  };
  /** With a budget for the lines, it is asked for the memory of the longest. */
  const forEachRow = (visit: (cells: string[], row: number, line: number) => void, ofLines?: Budget): Promise<void> => {
    let row = 0;
    const take = (content: string, line: number): undefined => {
      if (line > skipLines && content.trim() !== "") visit(cellsOf(content.trimStart(), row), row++, line);
    };
    return forEachLine(text, take, ofLines);
  };
  const misfit = (found: string): Error =>
    unreadable(file, `has ${found}. Send the whole data file that was saved with it.`);

  budget.spend({ operations: 20 * file.size }, SMALLER_FILE);
  let [rows, width] = [0, multiplexed ? channels.length : undefined];
  let short: Error | undefined;
  await forEachRow(({ length }, _, line) => {
    width ??= length;
    if (short) throw short;
    if (length === width) rows++;
    else short = misfit(`${length} values on line ${line}, where ${width} are expected`);
    if (short && (length > width || !multiplexed || rows === 0)) throw short;
  }, budget);
  if (!multiplexed && rows !== channels.length) throw misfit(`${rows} lines of values for ${channels.length} channels`);
  const samples = multiplexed ? rows : (width ?? 0);

  const parse = (cell: string, line: number): number => {
    const value = parseNumber(cell, { mark, grouped: false });
    if (value !== undefined) return value;
    const fault = `has ${quoted(cell)} on line ${line}, which is not a number. Check DecimalSymbol, SkipLines and SkipColumns in its header.`;
    throw unreadable(file, fault);
  };
  return {
    samples,
    isCut: short !== undefined,
    async read(indices, readBudget) {
      const count = samples * indices.length;
      readBudget.spend({ bytes: 8 * count, operations: 20 * file.size + 100 * count }, FEWER_SAMPLES);
      const values = indices.map(() => new Float64Array(samples));
      await forEachRow((cells, row, line) => {
        for (const [k, index] of indices.entries()) {
          if (multiplexed && row < samples) values[k][row] = parse(cells[index], line);
          else if (!multiplexed && row === index)
            for (const [i, cell] of cells.entries()) values[k][i] = parse(cell, line);
        }
      });
      return values.map((column, k) => ({ values: column, gain: channels[indices[k]].gain, offset: 0 }));
    },
  };
}

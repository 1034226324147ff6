import type { Budget } from "../../../budget.ts";
import type { Clock } from "../clock.ts";
import type { CellReader } from "./notation.ts";
import type { Table } from "./table.ts";

/** A column of time stamps, and the line that each is on. */
export async function readStamps(
  table: Table,
  column: number,
  parse: CellReader,
  budget: Budget,
): Promise<Pick<Clock, "stamps" | "locate">> {
  // Lines run on from one row to the next, apart from a few places; only those are kept.
  const landmarks: { row: number; line: number }[] = [];
  let [row, previous] = [0, -1];
  const read: CellReader = (cell, line) => {
    if (line !== previous + 1) {
      budget.spend({ bytes: 48 }, "Remove the empty lines from the file.");
      landmarks.push({ row, line });
    }
    row++;
    previous = line;
    return parse(cell, line);
  };
  const locate = (sample: number): string => {
    const landmark = landmarks.findLast((place) => place.row <= sample) ?? landmarks[0];
    return `line ${landmark.line + sample - landmark.row}`;
  };
  const [stamps] = await table.readNumbers([column], [read], budget);
  return { stamps, locate };
}

import type { Budget } from "../../../budget.ts";
import { SMALLER_FILE } from "../faults.ts";
import type { Line } from "./delimiter.ts";
import { forEachLine, type TextFile } from "./lines.ts";

const HEAD = { lines: 1000, characters: 2 ** 18, fewestLines: 4 };

/** The first lines that are not blank, by which a file's dialect and layout are judged. */
export async function readHead(text: TextFile, budget: Budget): Promise<Line[]> {
  const head: Line[] = [];
  let characters = 0;
  const keep = (content: string, line: number): boolean => {
    if (content.trim() === "") return false;
    budget.spend({ bytes: 8 * content.length, operations: 400 * content.length }, SMALLER_FILE);
    head.push({ text: content, line });
    characters += content.length;
    return head.length >= HEAD.lines || (characters > HEAD.characters && head.length >= HEAD.fewestLines);
  };
  budget.spend({ operations: 2 * text.file.size }, SMALLER_FILE);
  await forEachLine(text, keep, budget);
  return head;
}

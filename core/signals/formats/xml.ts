import { SaxesParser } from "saxes";
import type { Budget } from "../../budget.ts";
import type { ByteSource } from "../recording.ts";
import { pieces } from "./binary/ranges.ts";
import { damaged, SMALLER_FILE } from "./faults.ts";
import { markedEncoding, PIECE_BYTES } from "./text/encoding.ts";

/** Elements are named without their namespace's prefix. `path` runs from the root to the element itself. */
export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  /** `text` is what the element holds after its last child. */
  close?(name: string, text: string, path: readonly string[]): void;
}

const OPERATIONS_PER_BYTE = 60;
const DEEPEST = 64;
/** The parser holds all that lies between two tags; a spreadsheet's cell has at most 32,767 characters. */
const LONGEST_RUN = 2 ** 20;

/** Streams a document, holding none of it. */
export async function walkXml(file: ByteSource, visitor: XmlVisitor, budget: Budget): Promise<void> {
  budget.spend({ operations: OPERATIONS_PER_BYTE * file.size }, SMALLER_FILE);
  const parser = new SaxesParser({ position: false, xmlns: false });
  const path: string[] = [];
  let [text, sinceTag] = ["", 0];
  const refuse = (): never => {
    throw damaged(file, "the XML in it is not valid");
  };
  const append = (more: string): void => {
    text += more;
  };
  parser.on("error", refuse);
  parser.on("text", append);
  parser.on("cdata", append);
  parser.on("opentag", ({ name, attributes }) => {
    if (path.push(name.slice(name.indexOf(":") + 1)) > DEEPEST) refuse();
    text = "";
    sinceTag = 0;
    visitor.open?.(path[path.length - 1], attributes);
  });
  parser.on("closetag", () => {
    visitor.close?.(path[path.length - 1], text, path);
    path.pop();
    text = "";
  });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const piece of pieces(file, PIECE_BYTES)) {
    decoder ??= new TextDecoder(markedEncoding(piece.subarray(0, 64)) ?? "utf-8");
    sinceTag += piece.length;
    if (sinceTag > LONGEST_RUN) refuse();
    parser.write(decoder.decode(piece, { stream: true }));
  }
  parser.close();
}

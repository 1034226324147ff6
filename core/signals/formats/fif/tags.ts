// A FIF file is a chain of big-endian tags, some of which open and close nested blocks.
import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { readElements } from "../binary/arrays.ts";
import { NUMBER_TYPES, type NumberType } from "../binary/number-types.ts";
import { ascii, decodeLabel, readRange, viewOf, windowed } from "../binary/ranges.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";

export interface Tag {
  kind: number;
  type: number;
  /** Of its data. */
  offset: number;
  length: number;
}

export interface Block {
  kind: number;
  tags: Tag[];
  /** False when the file ends inside it. */
  closed: boolean;
}

export const TAG_BYTES = 16;
const [BLOCK_START, BLOCK_END] = [104, 105];
const [NEXT_FOLLOWS, NEXT_NONE] = [0, -1];
/** After a tag this long, reading ahead would fetch only samples. */
const LONG_TAG_BYTES = 2 ** 19;

const { i2, i4, f4, f8 } = NUMBER_TYPES;
export const TAG_TYPES: Record<number, NumberType | undefined> = { 2: i2, 3: i4, 4: f4, 5: f8, 16: i2 };

/** The first tag is the file's id: kind 100, type 31, 20 bytes. */
export const isFif = (start: Uint8Array): boolean => ascii(start, 0, 12) === "\0\0\0\x64\0\0\0\x1f\0\0\0\x14";

/** The blocks of a file, in the order in which they open, and the means to read their tags. */
export class Fif {
  readonly file: ByteSource;
  readonly blocks: Block[] = [];
  private readonly budget: Budget;

  private constructor(file: ByteSource, budget: Budget) {
    this.file = file;
    this.budget = budget;
  }

  static async open(source: ByteSource, budget: Budget): Promise<Fif> {
    const fif = new Fif(windowed(source), budget);
    const open: Block[] = [];
    for (let [at, previous] = [0, 0]; at + TAG_BYTES <= source.size; ) {
      budget.spend(
        { bytes: OBJECT_BYTES / 2, operations: 5000 + 2 * Math.min(previous, LONG_TAG_BYTES) },
        SMALLER_FILE,
      );
      const header = viewOf(await readRange(previous > LONG_TAG_BYTES ? source : fif.file, at, TAG_BYTES));
      const [kind, type, length, next] = [0, 4, 8, 12].map((field) => header.getInt32(field));
      const tag = { kind, type, offset: at + TAG_BYTES, length };
      if (length < 0 || (next !== NEXT_FOLLOWS && next !== NEXT_NONE && next < tag.offset + length))
        throw damaged(source, "its tags do not follow one another");
      if (tag.offset + length > source.size) break;
      if (kind === BLOCK_START) {
        const [blockKind] = await fif.numbers(tag);
        open.push({ kind: blockKind, tags: [], closed: false });
        fif.blocks.push(open[open.length - 1]);
      } else if (kind === BLOCK_END) Object.assign(open.pop() ?? {}, { closed: true });
      else open.at(-1)?.tags.push(tag);
      if (next === NEXT_NONE) break;
      [at, previous] = [next || tag.offset + length, length];
    }
    return fif;
  }

  block(...kinds: number[]): Block | undefined {
    return this.blocks.find(({ kind }) => kinds.includes(kind));
  }

  async numbers(tag: Tag | undefined): Promise<Float64Array> {
    if (!tag || tag.length === 0) return new Float64Array(0);
    const type = TAG_TYPES[tag.type];
    if (!type || tag.length % type.width !== 0) throw damaged(this.file, "a tag that should hold numbers does not");
    const axes = [{ count: tag.length / type.width, stride: type.width }];
    return readElements({ file: this.file, type, littleEndian: false, offset: tag.offset, axes }, this.budget);
  }

  async number(block: Block | undefined, kind: number): Promise<number | undefined> {
    return (await this.numbers(tagIn(block, kind)))[0];
  }

  async text(block: Block | undefined, kind: number): Promise<string> {
    const tag = tagIn(block, kind);
    if (!tag) return "";
    this.budget.spend({ bytes: 4 * tag.length, operations: 50 * tag.length }, SMALLER_FILE);
    return decodeLabel(await readRange(this.file, tag.offset, tag.length));
  }

  /** Names with colons between them. */
  async names(block: Block | undefined, kind: number): Promise<string[]> {
    const text = await this.text(block, kind);
    return text ? text.split(":").map((name) => name.replaceAll("{COLON}", ":")) : [];
  }

  /** A tag that holds a structure of at least this many bytes. */
  async record({ offset, length }: Tag, bytes: number): Promise<Uint8Array> {
    if (length < bytes) throw damaged(this.file, "a description of its channels is too short");
    return readRange(this.file, offset, bytes);
  }
}

export function tagIn(block: Block | undefined, kind: number): Tag | undefined {
  return block?.tags.find((tag) => tag.kind === kind);
}

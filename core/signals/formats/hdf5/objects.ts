// An object is a header of messages, which say whether it is a group or a dataset and hold its attributes.
import { ascii, decodeLabel } from "../binary/ranges.ts";
import { ADVICE, type Fields, type Hdf5 } from "./file.ts";

export const MESSAGE = {
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  link: 6,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
  symbolTable: 17,
};

export interface Hdf5Object {
  messages: { type: number; body: Fields }[];
  /** Each attribute's bytes as text, which serves to read strings and to see that the others are there. */
  attributes: Map<string, string>;
}

const SHARED = 2;
const LONGEST_ATTRIBUTE = 64;

export function messageIn({ messages }: Hdf5Object, type: number): Fields | undefined {
  return messages.find((message) => message.type === type)?.body;
}

function parseAttribute(body: Fields): [string, string] {
  const version = body.number(1);
  const sizes = [body.skip(1).number(2), body.number(2), body.number(2)];
  if (version === 3) body.skip(1);
  const [name, type] = sizes.map((size) => body.part(version === 1 ? 8 * Math.ceil(size / 8) : size));
  const value = body.take(Math.min(body.left, type.skip(4).number(4), LONGEST_ATTRIBUTE));
  return [decodeLabel(name.bytes).split("\0")[0], ascii(value, 0, value.length).split("\0")[0].trim()];
}

/** The first block of messages, and the widths of the fields before each message's body. */
async function firstBlock(hdf5: Hdf5, address: number): Promise<{ block: Fields; isOld: boolean; padding: number }> {
  const start = await hdf5.fields(address, 16);
  if (start.number(1) === 1)
    return { block: await hdf5.fields(address + 16, start.skip(7).number(4)), isOld: true, padding: 3 };
  const flags = (await hdf5.fields(address, 6, "OHDR")).skip(1).number(1);
  const [sizeAt, width] = [address + 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0), 1 << (flags & 3)];
  const size = (await hdf5.fields(sizeAt, width)).number(width);
  return { block: await hdf5.fields(sizeAt + width, size), isOld: false, padding: flags & 4 ? 2 : 0 };
}

export async function readObject(hdf5: Hdf5, address: number): Promise<Hdf5Object> {
  const { block: first, isOld, padding } = await firstBlock(hdf5, address);
  const object: Hdf5Object = { messages: [], attributes: new Map() };
  const [blocks, seen] = [[first], new Set<number>()];
  const typeWidth = isOld ? 2 : 1;
  for (const block of blocks) {
    hdf5.budget.spend({ operations: 1e4 + 50 * block.left }, ADVICE);
    while (block.left >= typeWidth + 3 + padding) {
      const [type, size, flags] = [block.number(typeWidth), block.number(2), block.number(1)];
      const body = block.skip(padding).part(size);
      if (!Object.values(MESSAGE).includes(type)) continue;
      if (flags & SHARED) throw hdf5.unsupported("shared descriptions");
      if (type === MESSAGE.attribute) object.attributes.set(...parseAttribute(body));
      else if (type === MESSAGE.continuation) {
        const [at, length] = [body.number(), body.number()];
        if (seen.has(at)) throw hdf5.invalid("the header of a variable");
        seen.add(at);
        // The newer blocks end with a checksum.
        blocks.push(await (isOld ? hdf5.fields(at, length) : hdf5.fields(at, length - 4, "OCHK")));
      } else object.messages.push({ type, body });
    }
  }
  return object;
}

/** The leaves of a version 1 B-tree in order: each child's address, and the key before it. */
export async function forEachLeaf(
  hdf5: Hdf5,
  root: number,
  keyBytes: number,
  visit: (key: Fields, child: number) => Promise<void> | void,
): Promise<void> {
  const seen = new Set<number>();
  const descend = async (address: number): Promise<void> => {
    const head = await hdf5.fields(address, 8, "TREE");
    const [level, count] = [head.skip(1).number(1), head.number(2)];
    const entries = await hdf5.fields(address + 24, count * (keyBytes + 8));
    for (let i = 0; i < count; i++) {
      const [key, child] = [entries.part(keyBytes), entries.number()];
      if (seen.has(child)) throw hdf5.invalid("an index in it");
      seen.add(child);
      await (level > 0 ? descend(child) : visit(key, child));
    }
  };
  await descend(root);
}

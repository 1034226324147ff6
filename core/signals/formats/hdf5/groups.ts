// A group lists its members in a symbol table or, in files for HDF5 1.8 and later, as links: in its header or in a heap.
import { decodeLabel } from "../binary/ranges.ts";
import { OBJECT_BYTES } from "../faults.ts";
import { ADVICE, Fields, type Hdf5, isSet } from "./file.ts";
import { forEachLeaf, type Hdf5Object, MESSAGE, messageIn } from "./objects.ts";

type Member = [name: string, address: number];

const SYMBOL_BYTES = 40;
/** The signature, version and type at the start of a version 2 B-tree's node, and the checksum at its end. */
const NODE_OVERHEAD = 10;
const LONGEST_NAME = 2048;

/** The bytes that hold a count up to this one. */
const widthFor = (most: number): number => Math.floor(Math.log2(Math.max(1, most)) / 8) + 1;

async function symbols(hdf5: Hdf5, table: Fields): Promise<Member[]> {
  const [tree, heap] = [table.number(), (await hdf5.fields(table.number(), 32, "HEAP")).skip(4)];
  const [size, , address] = [heap.number(), heap.number(), heap.number()];
  const names = await hdf5.bytes(address, size);
  const members: Member[] = [];
  await forEachLeaf(hdf5, tree, 8, async (_, node) => {
    const count = (await hdf5.fields(node, 8, "SNOD")).skip(2).number(2);
    const entries = await hdf5.fields(node + 8, count * SYMBOL_BYTES);
    hdf5.budget.spend({ bytes: OBJECT_BYTES * count }, ADVICE);
    while (entries.left > 0) {
      const entry = entries.part(SYMBOL_BYTES);
      const name = names.subarray(entry.number()).subarray(0, LONGEST_NAME);
      members.push([decodeLabel(name.subarray(0, name.indexOf(0))), entry.number()]);
    }
  });
  return members;
}

/** Nothing for a link that is only a path. */
function parseLink(link: Fields): Member[] {
  const flags = link.skip(1).number(1);
  const isHard = !(flags & 8) || link.number(1) === 0;
  link.skip((flags & 4 ? 8 : 0) + (flags & 16 ? 1 : 0));
  const name = decodeLabel(link.take(link.number(1 << (flags & 3))));
  return isHard ? [[name, link.number()]] : [];
}

/** The records of a version 2 B-tree. Two levels list some thousand fields, more than any struct of signals has. */
async function treeRecords(hdf5: Hdf5, address: number): Promise<Fields[]> {
  const head = (await hdf5.fields(address, 26, "BTHD")).skip(2);
  const [nodeBytes, recordBytes, depth] = [head.number(4), head.number(2), head.number(2)];
  const [root, count] = [head.skip(2).number(), head.number(2)];
  if (depth > 1) throw hdf5.unsupported("a group of thousands of variables");
  if (recordBytes < 8) throw hdf5.invalid("an index in it");
  const node = async (at: number, records: number, isLeaf: boolean): Promise<Fields[]> => {
    const fields = (await hdf5.fields(at, nodeBytes, isLeaf ? "BTLF" : "BTIN")).skip(2);
    const own = Array.from({ length: records }, () => fields.part(recordBytes));
    hdf5.budget.spend({ bytes: 2 * OBJECT_BYTES * records }, ADVICE);
    const countWidth = widthFor(Math.floor((nodeBytes - NODE_OVERHEAD) / recordBytes));
    for (let i = 0; !isLeaf && i <= records; i++)
      own.push(...(await node(fields.number(), fields.number(countWidth), true)));
    return own;
  };
  return isSet(root) ? node(root, count, depth === 0) : [];
}

/** Links in a fractal heap, whose blocks lie in rows of `width`, each row after the second twice the size of the last. */
async function heapedLinks(hdf5: Hdf5, heapAddress: number, treeAddress: number): Promise<Member[]> {
  const heap = await hdf5.fields(heapAddress, 142, "FRHP");
  heap.at = 110;
  const [width, firstSize, largestSize, offsetBits] = [heap.number(2), heap.number(), heap.number(), heap.number(2)];
  const [root, rows] = [heap.skip(2).number(), heap.number(2)];
  const offsetWidth = Math.ceil(offsetBits / 8);
  const locate = async (offset: number): Promise<number> => {
    if (rows === 0) return root + offset;
    const row = offset < width * firstSize ? 0 : 1 + Math.floor(Math.log2(offset / (width * firstSize)));
    const size = firstSize * 2 ** Math.max(0, row - 1);
    if (!(row < rows && size <= largestSize)) throw hdf5.invalid("a list of variables");
    const within = offset - (row && width * size);
    const entry = root + 13 + offsetWidth + 8 * (row * width + Math.floor(within / size));
    return (await hdf5.fields(entry, 8)).number() + (within % size);
  };
  const members: Member[] = [];
  for (const record of await treeRecords(hdf5, treeAddress)) {
    // A record is a hash of the name, and an id: its kind, an offset in the heap and a length.
    const [offset, length] = [record.skip(5).number(offsetWidth), record.number(Math.min(2, record.left))];
    members.push(...parseLink(new Fields(hdf5.file, await hdf5.bytes(await locate(offset), length))));
  }
  return members;
}

/** In order of name. Undefined when the object is not a group. */
export async function membersOf(hdf5: Hdf5, object: Hdf5Object): Promise<Member[] | undefined> {
  const [table, info] = [messageIn(object, MESSAGE.symbolTable), messageIn(object, MESSAGE.linkInfo)];
  if (table) return symbols(hdf5, table);
  if (!info) return undefined;
  const tracksOrder = info.skip(1).number(1) & 1;
  const [heap, tree] = [info.skip(tracksOrder ? 8 : 0).number(), info.number()];
  const members = isSet(heap)
    ? await heapedLinks(hdf5, heap, tree)
    : object.messages.flatMap(({ type, body }) => (type === MESSAGE.link ? parseLink(body) : []));
  return members.sort(([a], [b]) => (a < b ? -1 : 1));
}

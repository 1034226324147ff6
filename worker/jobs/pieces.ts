// What a task leaves in the store, and how later tasks and the result read it.
import type { Share } from "../memory.ts";
import { rangeReader, readData } from "../storage/checksums.ts";
import { orDamage } from "../storage/faults.ts";
import { deleteAll, type Vault } from "../storage/object-store.ts";
import type { Computed, StoredPiece } from "./kind.ts";
import { cellsIn, type Lane, nameOf, type Piece, readLanes } from "./lanes.ts";
import { dataObject, type Job, jsonBytes, keys, readText, saveData } from "./stored.ts";

const DOUBLE = Float64Array.BYTES_PER_ELEMENT;

/** The object under digests/. In version 1 it is the digest alone, and only an analysis has answers. */
interface Contents<Digest> {
  digest: Digest;
  hasAnswers: boolean;
  arrays: { name: string; length: number }[];
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A copy, since a store's bytes need not be aligned. */
const doublesIn = (bytes: Uint8Array): Float64Array => new Float64Array(new Uint8Array(bytes).buffer);

export async function savePiece(
  vault: Vault,
  job: Job,
  from: number,
  { to, cells = 0, answers, digest, arrays = {} }: Computed<unknown>,
  share: Share,
): Promise<void> {
  const piece = nameOf({ from, to, cells });
  const sizes = Object.values(arrays).map(({ byteLength }) => byteLength);
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  if (largest > 0) await share.hold(sizes.reduce((a, b) => a + b) + largest, "Ask for fewer frequencies or times.");
  if (answers) await saveData(vault, job, `answers/${piece}`, new TextEncoder().encode(answers));
  for (const [i, values] of Object.values(arrays).entries())
    await saveData(vault, job, `arrays/${piece}/${i}`, bytesOf(values));
  const index = Object.entries(arrays).map(([name, { length }]) => ({ name, length }));
  const contents: Contents<unknown> = { digest, hasAnswers: Boolean(answers), arrays: index };
  await saveData(vault, job, `digests/${piece}`, jsonBytes(job.version === 1 ? digest : contents));
}

function readContents<Digest>(vault: Vault, job: Job, piece: Piece): Promise<Contents<Digest>> {
  return readText(vault, job, `digests/${nameOf(piece)}`, (text) =>
    job.version === 1
      ? { digest: JSON.parse(text), hasAnswers: job.kind === "analysis", arrays: [] }
      : JSON.parse(text),
  );
}

function readAnswers(vault: Vault, job: Job, piece: Piece): Promise<string> {
  return readText(vault, job, `answers/${nameOf(piece)}`, (text) => {
    if (job.version === 1 && text.split("\n").filter((line) => JSON.parse(line)).length !== piece.to - piece.from)
      throw new SyntaxError("Some answers are missing.");
    return text;
  });
}

function arrayReader(vault: Vault, job: Job, piece: Piece): StoredPiece<unknown>["array"] {
  let readers: Map<string, { length: number; read: ReturnType<typeof rangeReader> }> | undefined;
  return async (name, start = 0, end = undefined) => {
    readers ??= new Map(
      (await readContents(vault, job, piece)).arrays.map(({ name, length }, i) => {
        const object = dataObject(vault, job, `arrays/${nameOf(piece)}/${i}`);
        return [name, { length, read: rangeReader(vault, object, DOUBLE * length) }];
      }),
    );
    const array = readers.get(name);
    const count = (end ?? array?.length ?? 0) - start;
    if (!array || start < 0 || count < 0 || start + count > array.length)
      throw new RangeError("The piece has no such array, or no such range of it.");
    return doublesIn(await array.read({ offset: DOUBLE * start, length: DOUBLE * count }));
  };
}

/** In order, each read on demand. */
export function storedPieces<Digest>(vault: Vault, job: Job, lanes: Lane[]): StoredPiece<Digest>[] {
  const readAdjusted = rangeReader(vault, dataObject(vault, job, "adjusted"), DOUBLE * cellsIn(lanes));
  let cellsBefore = 0;
  return lanes.flatMap(({ stage, pieces }) =>
    pieces.map((piece) => {
      const range = { offset: DOUBLE * cellsBefore, length: DOUBLE * piece.cells };
      cellsBefore += piece.cells;
      return {
        ...piece,
        stage,
        answers: () => readAnswers(vault, job, piece),
        digest: async () => (await readContents<Digest>(vault, job, piece)).digest,
        array: arrayReader(vault, job, piece),
        adjusted: async () => doublesIn(await readAdjusted(range)),
      };
    }),
  );
}

/** Reads every object of the pieces, one at a time, and throws at the first that is damaged. */
export async function checkPieces(vault: Vault, job: Job, pieces: Piece[]): Promise<void> {
  for (const piece of pieces) {
    const { hasAnswers, arrays } = await readContents(vault, job, piece);
    if (hasAnswers) await readAnswers(vault, job, piece);
    for (const i of arrays.keys()) await readData(vault, dataObject(vault, job, `arrays/${nameOf(piece)}/${i}`));
  }
}

/**
 * Removes the piece that a damaged object is part of, so that it is computed again. Answers false for any other object,
 * and for a piece that has been computed again already. Lanes that run at once may all report the same damage.
 */
export async function discardPiece(vault: Vault, job: Job, damagedKey: string): Promise<boolean> {
  const keyOf = (name: string): string => keys.data(vault, job.id, name);
  const name = /^(?:answers|arrays|digests)\/([\d-]+)/.exec(damagedKey.replace(keyOf(""), ""))?.[1];
  if (!name) return false;
  const piece = (await readLanes(vault, job)).flatMap(({ pieces }) => pieces).find((piece) => nameOf(piece) === name);
  if (!piece) return true;
  if (!(await checkPieces(vault, job, [piece]).catch(orDamage))) throw new Error("The piece is now whole. Try again.");
  if (await vault.store.get(keyOf(`discarded/${name}`))) return false;
  // The digest goes last: with it gone the piece is written again, which must find none of its old objects.
  await deleteAll(vault.store, keyOf(`arrays/${name}/`));
  await vault.store.delete([keyOf(`answers/${name}`)]);
  await vault.store.delete([keyOf(`digests/${name}`)]);
  await vault.store.putNew(keyOf(`discarded/${name}`), new Uint8Array(0));
  return true;
}

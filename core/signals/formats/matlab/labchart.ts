// LabChart's export: every channel of every block lies end to end in `data`, and tables of channels × blocks describe them.
import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Recording, RecordingEvent } from "../../recording.ts";
import { elementCount, placementIn, readElements, type StoredArray } from "../binary/arrays.ts";
import { type StoredChannel, storedRecording } from "../binary/stored-channels.ts";
import { kindByName } from "../channel-names.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { labelsOf, type MatFields } from "./values.ts";

/** One channel in one block. */
interface Piece {
  block: number;
  first: number;
  samples: number;
  sampleRate: number;
  unit: string | null;
  gain: number;
  offset: number;
}

export function isLabChart(variables: MatFields): boolean {
  return ["data", "datastart", "dataend", "samplerate"].every((name) => variables.get(name)?.kind === "numbers");
}

async function numbersOf(variables: MatFields, name: string, budget: Budget): Promise<Float64Array> {
  const value = variables.get(name);
  return value?.kind === "numbers" ? readElements(value.array, budget) : new Float64Array();
}

const arrayOf = (variables: MatFields, name: string): StoredArray =>
  (variables.get(name) as { array: StoredArray }).array;

/** The pieces of each channel. One that was switched off in a block starts at -1 there. */
async function readPieces(file: ByteSource, variables: MatFields, budget: Budget): Promise<Piece[][]> {
  const tables: Float64Array[] = [];
  for (const name of ["datastart", "dataend", "samplerate", "unittextmap", "scaleunits", "scaleoffset"])
    tables.push(await numbersOf(variables, name, budget));
  const [starts, ends, rates, unitNumbers, scales, shifts] = tables;
  budget.spend({ bytes: 4 * OBJECT_BYTES * starts.length }, SMALLER_FILE);
  const units = labelsOf(variables.get("unittext")) ?? [];
  const named = labelsOf(variables.get("titles"))?.length;
  const count = named === starts.length ? named : arrayOf(variables, "datastart").axes[0].count;
  const pieces = Array.from({ length: count }, (): Piece[] => []);
  for (const [k, start] of starts.entries()) {
    if (start === -1) continue;
    const [end, sampleRate, gain] = [ends[k], rates.length === 1 ? rates[0] : rates[k], scales[k] ?? 1];
    const fits = Number.isInteger(start + end) && start >= 1 && end >= start && Number.isInteger(start);
    if (!fits || end > elementCount(arrayOf(variables, "data")) || !(sampleRate > 1e-9 && sampleRate < 1e9))
      throw damaged(file, "datastart, dataend and samplerate do not describe its data");
    const [block, unit] = [Math.floor(k / count), units[unitNumbers[k] - 1] || null];
    const samples = end - start + 1;
    pieces[k % count].push({
      block,
      first: start - 1,
      samples,
      sampleRate,
      unit,
      gain,
      offset: gain * (shifts[k] ?? 0),
    });
  }
  return pieces;
}

/** A row of `com` is a comment's channel, block, tick, type, and row of `comtext`. */
async function readComments(variables: MatFields, blockStarts: number[], budget: Budget): Promise<RecordingEvent[]> {
  const [table, tickRates] = [
    await numbersOf(variables, "com", budget),
    await numbersOf(variables, "tickrate", budget),
  ];
  const texts = labelsOf(variables.get("comtext")) ?? [];
  const count = Math.floor(table.length / 5);
  budget.spend({ bytes: OBJECT_BYTES * count }, SMALLER_FILE);
  return Array.from({ length: count }, (_, row) => {
    const [block, tick, text] = [1, 2, 4].map((column) => table[column * count + row]);
    return { label: texts[text - 1], seconds: blockStarts[block - 1] + tick / (tickRates[block - 1] ?? tickRates[0]) };
  })
    .filter(({ label, seconds }) => label && Number.isFinite(seconds))
    .sort((a, b) => a.seconds - b.seconds);
}

/** Blocks are stretches of one recording. The clock runs on across the pauses between them. */
export async function openLabChart(file: ByteSource, variables: MatFields, budget: Budget): Promise<Recording> {
  const pieces = await readPieces(file, variables, budget);
  const lengths: number[] = [];
  for (const { block, samples, sampleRate } of pieces.flat())
    lengths[block] = Math.max(lengths[block] ?? 0, samples / sampleRate);
  const blockStarts = [0];
  for (let block = 0; block < lengths.length; block++) blockStarts.push(blockStarts[block] + (lengths[block] ?? 0));

  const [data, titles] = [arrayOf(variables, "data"), labelsOf(variables.get("titles")) ?? []];
  const { width } = data.type;
  const stored = pieces.flatMap((own, index): StoredChannel[] => {
    if (own.length === 0) return [];
    const name = titles[index] || `Channel ${index + 1}`;
    const [{ sampleRate, unit, gain, offset }] = own;
    const segments = own.map(({ block, samples }) => ({ startSeconds: blockStarts[block], samples }));
    const samples = own.reduce((sum, piece) => sum + piece.samples, 0);
    const settings = (piece: Piece): string => [piece.sampleRate, piece.unit, piece.gain, piece.offset].join();
    const odd = own.find((piece) => settings(piece) !== settings(own[0]));
    const fault = `changes the rate, unit or scale of ${quoted(name)} in block ${(odd?.block ?? 0) + 1}. Export the blocks that were recorded alike to a file of their own.`;
    return [
      {
        channel: { name, unit, kind: kindByName(name), sampleRate, samples, ...(lengths.length > 1 && { segments }) },
        parts: own.map((piece) =>
          placementIn(data, { count: piece.samples, stride: width }, undefined, piece.first * width),
        ),
        gain,
        offset,
        fault: odd && (() => unreadable(file, fault)),
      },
    ];
  });
  const events = await readComments(variables, blockStarts, budget);
  return storedRecording(file, stored, { format: "matlab", events, rateFrom: "export", warnings: [] });
}

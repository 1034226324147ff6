// The sums of many cells' cross-spectra in one call, in WebAssembly SIMD.
import { coherency } from "#kernels";
import { type CrossSums, unknownSums } from "../cross-sums.ts";
import type { Points } from "../vectors.ts";
import { FIRST_FREE, type Machine, machinesOf } from "./machine.ts";

interface Kernel {
  weigh(signal: number, apart: number, cells: number, n: number): void;
  crossSums(
    sums: number,
    x: number,
    y: number,
    apart: number,
    moments: number,
    cells: number,
    n: number,
    parts: number,
  ): void;
  leftOutScatters(sums: number, x: number, y: number, apart: number, moments: number, n: number, parts: number): void;
}

const machineFor = machinesOf<Kernel>(coherency);

/** The coefficients of one signal in a block, which then stays in the processor's cache. */
const MOST_VALUES = 2 ** 13;
const MOST_CELLS = 256;
/** Pairs are quickest if this many channels in turn are x beside each y. */
export const HELD_CHANNELS = 6;
/** A cell's nine sums, and its two scatters. */
const SUMS = 11;

/** As each epoch is left out. Either is NaN where the kernel's short cuts would lose digits. */
export interface Scatters {
  /** Of tanh⁻¹|C|. */
  z: number;
  /** Of the sine of the phase's shift. */
  sine: number;
}

/** One place in a block. */
export interface SummedCell {
  x: Points & { parts: number };
  y: Points & { parts: number };
  /** `momentTotals` and `plainPhaseSums` of the `epochMoments`. */
  sums: CrossSums;
  leftOut(): Scatters;
}

type Signal = "x" | "y";

/** The weights of coefficients that never change, by where they start. */
const knownWeights = new WeakMap<Points, Map<number, Float64Array>>();

/** Cells of n epochs with `parts` coefficients each. Slot 0 holds y, and one of the others x. */
export class CellBlock {
  readonly capacity: number;
  readonly n: number;
  readonly parts: number;
  private readonly machine: Machine<Kernel>;
  private readonly layout: Layout;
  private readonly sums: CrossSums = unknownSums();
  /** For each slot of x, its cells. */
  private readonly places: SummedCell[][];
  /** The weights of what each slot holds, if `putUnchanging` put it there. */
  private readonly held: (Float64Array | undefined)[];
  private xSlot = 1;
  private lastFilled = 0;

  constructor(machine: Machine<Kernel>, n: number, parts: number) {
    this.layout = layoutOf(n, parts);
    this.capacity = this.layout.capacity;
    this.machine = machine;
    this.n = n;
    this.parts = parts;
    this.places = Array.from({ length: this.layout.slots }, () => []);
    this.held = Array.from({ length: this.layout.slots }, () => undefined);
  }

  private addressOf(slot: number): number {
    return this.layout.slotsAt + slot * this.layout.slotSize;
  }

  /** Copies the values from `from` up to `to` into the block, after the `filled` that are there. */
  put(signal: Signal, filled: number, { re, im }: Points, from: number, to: number): void {
    const slot = signal === "x" ? this.xSlot : 0;
    const at = this.addressOf(slot) + filled;
    const isWhole = to - from === re.length;
    this.machine.heap.set(isWhole ? re : re.subarray(from, to), at);
    this.machine.heap.set(isWhole ? im : im.subarray(from, to), at + this.layout.apart);
    this.held[slot] = undefined;
  }

  /** Fills the block from coefficients that never change. They are weighed once, and not copied if they are still there. */
  putUnchanging(signal: Signal, values: Points, from: number, to: number): void {
    const known = knownWeights.get(values) ?? new Map<number, Float64Array>();
    const weights = known.get(from);
    if (signal === "x") {
      const holder = weights ? this.held.indexOf(weights, 1) : -1;
      if (holder < 0) this.lastFilled = (this.lastFilled % (this.layout.slots - 1)) + 1;
      this.xSlot = holder < 0 ? this.lastFilled : holder;
    }
    const slot = signal === "x" ? this.xSlot : 0;
    if (weights && this.held[slot] === weights) return;
    this.put(signal, 0, values, from, to);
    if (this.parts > 1) return;
    const [cells, at] = [(to - from) / this.n, this.addressOf(slot) + 2 * this.layout.apart];
    if (weights) this.machine.heap.set(weights, at);
    else {
      this.weigh(slot, cells);
      knownWeights.set(values, known.set(from, this.machine.heap.slice(at, at + cells * (this.n + 2))));
    }
    this.held[slot] = known.get(from);
  }

  private weigh(slot: number, cells: number): void {
    this.machine.kernel.weigh(8 * this.addressOf(slot), 8 * this.layout.apart, cells, this.n);
  }

  sum(cells: number): void {
    const { n, parts, xSlot } = this;
    const { apart, momentsAt } = this.layout;
    if (parts === 1 && !this.held[xSlot]) this.weigh(xSlot, cells);
    if (parts === 1 && !this.held[0]) this.weigh(0, cells);
    this.machine.kernel.crossSums(
      8 * FIRST_FREE,
      8 * this.addressOf(xSlot),
      8 * this.addressOf(0),
      8 * apart,
      8 * momentsAt,
      cells,
      n,
      parts,
    );
  }

  /** After `sum`. Its `sums` are valid until the next cell is asked for. */
  cell(place: number): SummedCell {
    const { sums } = this;
    const { heap } = this.machine;
    const at = FIRST_FREE + SUMS * place;
    sums.re = heap[at];
    sums.im = heap[at + 1];
    sums.xx = heap[at + 2];
    sums.yy = heap[at + 3];
    sums.unitRe = heap[at + 4];
    sums.unitIm = heap[at + 5];
    sums.absoluteLag = heap[at + 6];
    sums.absoluteReal = heap[at + 7];
    sums.phases = heap[at + 8];
    const places = this.places[this.xSlot];
    while (places.length <= place) places.push(this.cellAt(places.length));
    return places[place];
  }

  private cellAt(place: number): SummedCell {
    const { n, parts, sums } = this;
    const { apart, momentsAt } = this.layout;
    const [{ heap, kernel }, size, at] = [this.machine, n * parts, FIRST_FREE + SUMS * place];
    const [x, y] = [this.addressOf(this.xSlot) + place * size, this.addressOf(0) + place * size];
    const view = (first: number): SummedCell["x"] => ({
      re: heap.subarray(first, first + size),
      im: heap.subarray(first + apart, first + apart + size),
      parts,
    });
    const leftOut = (): Scatters => {
      kernel.leftOutScatters(8 * at, 8 * x, 8 * y, 8 * apart, 8 * momentsAt, n, parts);
      return { z: heap[at + 9], sine: heap[at + 10] };
    };
    return { x: view(x), y: view(y), sums, leftOut };
  }
}

/** In doubles: the sums, one cell's moments, then the slots. `apart` is from real parts to imaginary ones, and on to the weights. */
type Layout = Record<"capacity" | "apart" | "momentsAt" | "slotsAt" | "slotSize" | "slots" | "doubles", number>;

function layoutOf(n: number, parts: number): Layout {
  const capacity = Math.max(1, Math.min(MOST_CELLS, Math.floor(MOST_VALUES / (n * parts))));
  // An odd epoch out is read with the one after it.
  const apart = 8 * Math.ceil((capacity * (n * parts + 2) + parts) / 8);
  const momentsAt = FIRST_FREE + 8 * Math.ceil((SUMS * capacity) / 8);
  const slotsAt = momentsAt + 8 * Math.ceil(n / 2);
  const slotSize = (parts === 1 ? 3 : 2) * apart;
  const slots = 1 + (parts === 1 && capacity > 1 ? HELD_CHANNELS : 1);
  return { capacity, apart, momentsAt, slotsAt, slotSize, slots, doubles: slotsAt + slots * slotSize };
}

const latest = new WeakMap<Float64Array, CellBlock>();

/** Blocks share memory: one is valid only until the next is opened. */
export function openCellBlock(n: number, parts: number): CellBlock {
  const machine = machineFor(layoutOf(n, parts).doubles);
  const known = latest.get(machine.heap);
  const block = known?.n === n && known.parts === parts ? known : new CellBlock(machine, n, parts);
  latest.set(machine.heap, block);
  return block;
}

/** A block of one cell. */
export function summedCell(x: Points, y: Points, parts: number): SummedCell {
  const block = openCellBlock(x.re.length / parts, parts);
  block.put("x", 0, x, 0, x.re.length);
  block.put("y", 0, y, 0, y.re.length);
  block.sum(1);
  return block.cell(0);
}

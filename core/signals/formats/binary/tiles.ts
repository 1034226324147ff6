// An array that is stored as separately compressed boxes, as HDF5 stores large ones.
import type { Budget } from "../../../budget.ts";
import type { ByteSource, Samples } from "../../recording.ts";
import { viewOf } from "./ranges.ts";
import type { Axis } from "./scan.ts";
import type { Placement } from "./stored-channels.ts";

export interface Tile {
  /** The index of its first element along each axis. */
  origin: number[];
  /** In the file; tiles are read in this order. */
  offset: number;
  unpack(): Promise<Uint8Array>;
}

/** The last index runs fastest, in the array and in a tile. */
interface Geometry {
  shape: number[];
  tileShape: number[];
  width: number;
}

/** A placement's samples, and where they go. */
export interface Destination {
  part: Placement;
  values: Samples["values"];
  start: number;
}

/** What a placement takes of one axis of the array, and how far each step along it moves in samples and in blocks. */
interface Span {
  axis: number;
  first: number;
  from: number;
  to: number;
  steps: [samples: number, blocks: number];
}

const OPERATIONS_PER_BYTE = 15;
const ADVICE = "The file is compressed. Use fewer channels, or save it with -nocompression.";

const stridesOf = (shape: readonly number[], width: number): number[] =>
  shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, width));

/** Reads like the array laid end to end; but a channel is better gathered by `fill`, which unpacks each tile once. */
export class TiledArray implements ByteSource {
  readonly name: string;
  readonly size: number;
  private readonly geometry: Geometry;
  private readonly strides: number[];
  private readonly tileStrides: number[];
  private readonly tileBytes: number;
  private readonly tiles: Tile[];
  private readonly budget: Budget;

  constructor(name: string, geometry: Geometry, tiles: Tile[], budget: Budget) {
    const { shape, tileShape, width } = geometry;
    this.name = name;
    this.size = shape.reduce((a, b) => a * b, width);
    this.geometry = geometry;
    this.strides = stridesOf(shape, width);
    this.tileStrides = stridesOf(tileShape, width);
    this.tileBytes = tileShape.reduce((a, b) => a * b, width);
    this.tiles = tiles.sort((a, b) => a.offset - b.offset);
    this.budget = budget;
    // MATLAB's tiles are 64 kB, and one is held at a time. Larger ones count: packed, unpacked and unshuffled.
    if (this.tileBytes > 2 ** 20) budget.spend({ bytes: 3 * this.tileBytes }, ADVICE);
  }

  private unpack(tile: Tile, budget: Budget): Promise<Uint8Array> {
    budget.spend({ operations: 2e4 + OPERATIONS_PER_BYTE * this.tileBytes }, ADVICE);
    return tile.unpack();
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    const { shape, tileShape } = this.geometry;
    const out = new Uint8Array(length);
    for (const tile of this.tiles) {
      const counts = tile.origin.map((index, axis) => Math.min(tileShape[axis], shape[axis] - index));
      let bytes: Uint8Array | undefined;
      const copy = async (axis: number, at: number, inTile: number): Promise<void> => {
        const stride = this.strides[axis];
        const start = at + tile.origin[axis] * stride;
        const [from, to] = [Math.max(start, offset), Math.min(start + counts[axis] * stride, offset + length)];
        if (from >= to) return;
        if (axis === shape.length - 1) {
          bytes ??= await this.unpack(tile, this.budget);
          out.set(bytes.subarray(inTile + from - start, inTile + to - start), from - offset);
          return;
        }
        for (let i = Math.floor((from - start) / stride); start + i * stride < to; i++)
          await copy(axis + 1, start + i * stride, inTile + i * this.tileStrides[axis]);
      };
      await copy(0, 0, 0);
    }
    return out;
  }

  /** Undefined when the placement does not run along the array's own axes. */
  private spansOf({ offset, samples, blocks }: Placement): Span[] | undefined {
    const { shape } = this.geometry;
    const spans = shape.map((size, axis): Span => {
      const first = Math.floor(offset / this.strides[axis]) % size;
      return { axis, first, from: first, to: first + 1, steps: [0, 0] };
    });
    // A run that is longer than its axis goes on into the slower ones, as EEGLAB's time goes on through its trials.
    const follow = ({ count, stride }: Axis, which: 0 | 1): boolean => {
      let axis = this.strides.indexOf(stride);
      for (let [reach, step] = [1, 1]; reach < count; axis--) {
        if (axis < 0 || spans[axis].steps[1 - which] > 0) return false;
        const span = spans[axis];
        if (shape[axis] === 1) continue;
        reach += (shape[axis] - 1 - span.first) * step;
        span.steps[which] = step;
        span.from = reach < count ? 0 : span.first;
        span.to = reach < count ? shape[axis] : shape[axis] - Math.floor((reach - count) / step);
        step *= shape[axis];
      }
      return true;
    };
    // The longest span goes last, to be the inner loop.
    const inTile = ({ axis, from, to }: Span): number => Math.min(to - from, this.geometry.tileShape[axis]);
    return follow(samples, 0) && follow(blocks, 1) ? spans.sort((a, b) => inTile(a) - inTile(b)) : undefined;
  }

  private gather(tile: Tile, view: DataView, { part, values, start }: Destination, spans: readonly Span[]): void {
    const { type, littleEndian, samples, blocks } = part;
    const walk = (depth: number, at: number, sample: number, block: number): void => {
      const { axis, first, from, to, steps } = spans[depth];
      const [origin, stride, isInner] = [tile.origin[axis], this.tileStrides[axis], depth === spans.length - 1];
      for (let i = Math.max(from, origin), end = Math.min(to, origin + this.geometry.tileShape[axis]); i < end; i++) {
        const s = sample + (i - first) * steps[0];
        const b = block + (i - first) * steps[1];
        if (!isInner) walk(depth + 1, at + (i - origin) * stride, s, b);
        else if (s >= 0 && s < samples.count && b >= 0 && b < blocks.count)
          values[start + b * samples.count + s] = type.get(view, at + (i - origin) * stride, littleEndian);
      }
    };
    walk(0, 0, 0, 0);
  }

  /** Fills these destinations, and gives back those that must be read the slow way. */
  async fill(destinations: readonly Destination[], budget: Budget): Promise<Destination[]> {
    const { tileShape } = this.geometry;
    const plans = destinations.map((destination) => ({ destination, spans: this.spansOf(destination.part) }));
    const items = destinations.reduce((sum, { part }) => sum + part.samples.count * part.blocks.count, 0);
    budget.spend({ operations: 12 * items + 30 * plans.length * this.tiles.length }, ADVICE);
    for (const tile of this.tiles) {
      const meets = ({ axis, from, to }: Span): boolean =>
        tile.origin[axis] < to && tile.origin[axis] + tileShape[axis] > from;
      let view: DataView | undefined;
      for (const { destination, spans } of plans) {
        if (!spans?.every(meets)) continue;
        view ??= viewOf(await this.unpack(tile, budget));
        this.gather(tile, view, destination, spans);
      }
    }
    return plans.flatMap(({ destination, spans }) => (spans ? [] : [destination]));
  }
}

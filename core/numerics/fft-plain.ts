import { ALIGNMENT_DOUBLES, type FftKernel, type Workspace, workspaceOn } from "./fft-kernel.ts";

/** The plain twin of assembly/fft.ts: the same loops, written as their definitions. */
export function plainWorkspace(doubles: number): Workspace {
  const spare = doubles + ALIGNMENT_DOUBLES;
  const heap = new Float64Array(spare + 4);
  const addProduct = (to: number, from: number, re: number, im: number, sign: number): void => {
    for (let lane = 0; lane < 2; lane++) {
      const [a, b] = [heap[from + lane], sign * heap[from + 2 + lane]];
      heap[to + lane] += a * re - b * im;
      heap[to + 2 + lane] += a * im + b * re;
    }
  };
  const kernel: FftKernel = {
    detrend(to, first, second, length, terms) {
      const middle = (length - 1) / 2;
      [first, second].forEach((from, lane) => {
        const origin = terms > 0 ? heap[from] : 0;
        let [total, moment] = [0, 0];
        for (let i = 0; i < length; i++) {
          total += heap[from + i] - origin;
          moment += (heap[from + i] - origin) * (i - middle);
        }
        const mean = terms > 0 ? total / length : 0;
        const slope = terms > 1 ? (12 * moment) / (length ** 3 - length) : 0;
        for (let i = 0; i < length; i++)
          heap[to + 2 * i + lane] = heap[from + i] - origin - mean - slope * (i - middle);
      });
    },
    taper(to, from, table, length, spacing) {
      for (let i = 0; i < 2 * length; i++)
        heap[to + spacing * (i & ~1) + (i & 1)] = heap[from + i] * heap[table + (i >> 1)];
    },
    butterflies(to, from, roots, radix, groups, stride) {
      const points = radix * groups * stride;
      heap.fill(0, to, to + 4 * points);
      for (let out = 0; out < radix * groups; out++) {
        const [group, k] = [Math.floor(out / radix), out % radix];
        for (let source = group; source < radix * groups; source += groups) {
          const root = roots + 2 * ((source * k * stride) % points);
          for (let q = 0; q < stride; q++) {
            addProduct(to + 4 * (out * stride + q), from + 4 * (source * stride + q), heap[root], heap[root + 1], 1);
          }
        }
      }
    },
    taperedButterflies(to, from, taper, roots, radix, groups) {
      const samples = heap.slice(from, from + 4 * radix * groups);
      kernel.taper(from, from, taper, 2 * radix * groups, 1);
      kernel.butterflies(to, from, roots, radix, groups, 1);
      heap.set(samples, from);
    },
    multiply(to, from, table, length, sign) {
      heap.fill(0, to, to + 4 * length);
      for (let i = 0; i < length; i++)
        addProduct(to + 4 * i, from + 4 * i, heap[table + 2 * i], heap[table + 2 * i + 1], sign);
    },
    untangle(to, from, points, probes, count) {
      heap.fill(0, to, to + 4 * count);
      for (let i = 0; i < 4 * count; i += 4) {
        const [bin, half, re, im] = [
          heap[probes + i],
          heap[probes + i + 1] / 2,
          heap[probes + i + 2],
          heap[probes + i + 3],
        ];
        addProduct(to + i, from + 4 * (bin % points), half * (1 + im), -half * re, 1);
        addProduct(to + i, from + 4 * ((points - bin) % points), half * (1 - im), half * re, -1);
      }
    },
    project(to, from, length, probes, count) {
      heap.fill(0, to, to + 4 * count);
      for (let i = 0; i < 4 * count; i += 4) {
        const [gain, angle] = [heap[probes + i + 1], Math.atan2(heap[probes + i + 3], heap[probes + i + 2])];
        for (let j = 0; j < 2 * length; j++) {
          heap[to + i + (j & 1)] += gain * heap[from + j] * Math.cos(angle * (j >> 1));
          heap[to + i + 2 + (j & 1)] += gain * heap[from + j] * Math.sin(angle * (j >> 1));
        }
      }
    },
    addPower(to, from, length) {
      for (let i = 0; i < 4 * length; i++) heap[to + 2 * (i >> 2) + (i & 1)] += heap[from + i] ** 2;
    },
    addBinPowers(to, from, points, roots, first, end) {
      for (let bin = 0; bin <= points; bin++) {
        const k = Math.min(bin, points - bin);
        if (k < first || k >= end) continue;
        const [re, im] = [(bin === k ? 1 : -1) * heap[roots + 2 * k], heap[roots + 2 * k + 1]];
        heap.fill(0, spare, spare + 4);
        addProduct(spare, from + 4 * (bin % points), 1 + im, -re, 1);
        addProduct(spare, from + 4 * ((points - bin) % points), 1 - im, re, -1);
        kernel.addPower(to + 2 * bin, spare, 1);
      }
    },
    pickPowers(to, from, probes, count) {
      for (let i = 0; i < 2 * count; i++) {
        const probe = probes + 4 * (i >> 1);
        heap[to + i] = (heap[probe + 1] / 2) ** 2 * heap[from + 2 * heap[probe] + (i & 1)];
      }
    },
    fold(to, points, from, length, gains, first, count) {
      for (let i = 0; i < count; i++) {
        const bin = (((first + i) % length) + length) % length;
        const place = ((-(first + i) % points) + points) % points;
        addProduct(
          to + 4 * place,
          from + 4 * Math.min(bin, length - bin),
          heap[gains + i],
          0,
          2 * bin > length ? -1 : 1,
        );
      }
    },
  };
  return workspaceOn(kernel, heap, spare);
}

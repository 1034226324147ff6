// A signal's values between its samples, by a sinc under Kaiser's window.

/** Samples on each side of a value that count towards it. */
export const REACH = 24;
const BETA = 9;
/** The kernel is tabulated at this many places between two samples, and read between those along a line. */
const PHASES = 512;
const TAPS = 2 * REACH;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

let kernel: Float64Array | undefined;

/** [phase][tap]. Each row adds up to 1, so that an offset, however large, leaves no ripple. */
function tabulate(): Float64Array {
  const table = new Float64Array((PHASES + 1) * TAPS);
  for (let phase = 0; phase <= PHASES; phase++) {
    const row = Array.from({ length: TAPS }, (_, tap) => {
      const distance = tap - (REACH - 1) - phase / PHASES;
      const sinc = distance === 0 ? 1 : Math.sin(Math.PI * distance) / (Math.PI * distance);
      return sinc * besselI0(BETA * Math.sqrt(1 - (distance / REACH) ** 2));
    });
    const sum = row.reduce((a, b) => a + b);
    table.set(
      row.map((weight) => weight / sum),
      phase * TAPS,
    );
  }
  return table;
}

/** Fills `out` with the values at `first`, `first + step`, …, which lie at least `REACH` samples from either end. */
export function interpolate(samples: Float64Array, first: number, step: number, out: Float64Array): void {
  kernel ??= tabulate();
  for (let i = 0; i < out.length; i++) {
    const at = first + i * step;
    const whole = Math.floor(at);
    const phase = (at - whole) * PHASES;
    const row = Math.floor(phase) * TAPS;
    const from = whole - (REACH - 1);
    let below = 0;
    let above = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      below += samples[from + tap] * kernel[row + tap];
      above += samples[from + tap] * kernel[row + TAPS + tap];
    }
    out[i] = below + (phase - Math.floor(phase)) * (above - below);
  }
}

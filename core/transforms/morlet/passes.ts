// How the wavelets of a request are cut into passes over the epochs, and what is held from one pass to the next.
import { type Pass, splitIntoPasses } from "../passes.ts";
import { bandOf, binsFor, type Period, type Times } from "./fft.ts";
import type { Wavelet } from "./wavelet.ts";

/** For the rows of a pass and the held spectra together. More saves little time. */
const MOST_BUFFER_BYTES = 2 ** 22;
/** Spectra that would take more of that are made again in each pass. */
const MOST_HELD_SHARE = 0.75;
/** Bounds the wavelets' spectra that one pass keeps. */
const MOST_GAINS = 2 ** 16;

/** The wavelets of a request at one sampling. A row without a period is summed directly. */
export interface Bank {
  times: Times;
  wavelets: Wavelet[];
  periods: (Period | undefined)[];
}

export interface BankPass extends Pass {
  /** The bins of the epochs' spectra that it shares with the passes beside it, and whether the one before has made them. */
  held?: { bins: number; isFilled: boolean };
}

function split({ times, wavelets, periods }: Bank, epochs: number, bytes: number): Pass[] {
  return splitIntoPasses(
    wavelets.length,
    () => times.count * epochs,
    bytes / 16,
    (row, { first }) => {
      const period = periods[row];
      if (period?.length !== periods[first]?.length) return false;
      return !period || (row - first + 1) * bandOf(wavelets[row], period).count <= MOST_GAINS;
    },
  );
}

/** With `mayHold`, passes that have one period share the epochs' spectra, in `heldDoubles` of the buffer. */
export function passesOf(
  bank: Bank,
  epochs: number,
  bufferBytes: number,
  mayHold: boolean,
): { passes: BankPass[]; heldDoubles: number } {
  const { times, wavelets, periods } = bank;
  const bytes = Math.min(bufferBytes, MOST_BUFFER_BYTES);
  const follows = ({ first }: Pass): boolean =>
    periods[first] !== undefined && periods[first].length === periods[first - 1]?.length;
  const plain = { passes: split(bank, epochs, bytes), heldDoubles: 0 };
  if (!mayHold || !plain.passes.some(follows)) return plain;

  const bins = new Map<number | undefined, number>();
  for (const [row, period] of periods.entries())
    if (period) bins.set(period.length, Math.max(bins.get(period.length) ?? 0, binsFor([wavelets[row]], period)));
  const heldDoubles = 4 * Math.max(...bins.values()) * Math.ceil(epochs / 2);
  if (8 * heldDoubles > Math.min(MOST_HELD_SHARE * bytes, bytes - 16 * times.count * epochs)) return plain;
  const passes = split(bank, epochs, bytes - 8 * heldDoubles).map((pass): BankPass => {
    const own = bins.get(periods[pass.first]?.length);
    return own ? { ...pass, held: { bins: own, isFilled: follows(pass) } } : pass;
  });
  return { passes, heldDoubles };
}

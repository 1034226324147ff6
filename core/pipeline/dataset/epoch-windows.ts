// Where a group's epochs lie among the samples of one signal, which may have a rate of its own.
import { interpolate, REACH } from "../../numerics/interpolation.ts";
import type { Layout } from "../../signals/epoching.ts";
import type { Clock, Series } from "../../signals/series.ts";

export interface Window {
  segment: number;
  /** In samples; between two of them for a signal that is interpolated. */
  first: number;
}

export interface Windows {
  /** Of the epochs as the transform gets them. */
  length: number;
  sampleRate: number;
  /** How many of the signal's own samples an epoch lasts. Unless it is `length`, the signal is interpolated. */
  span: number;
  /** Nothing for an epoch that runs past the data. */
  windows: (Window | undefined)[];
}

export const isWhole = (samples: number): boolean => Math.abs(samples - Math.round(samples)) <= 1e-6;

/**
 * An epoch that is no whole number of the signal's samples gets the next multiple of the lead's. The signal then shares the
 * lead's frequencies and sliding windows, and loses none of its own.
 */
export function windowsOf(signal: Clock, lead: Clock, { seconds, places }: Layout): Windows {
  const exact = seconds * signal.sampleRate;
  const fits = isWhole(exact);
  const ratio = signal.sampleRate / lead.sampleRate;
  const multiple = Math.ceil(ratio - 1e-4);
  const length = Math.round(fits ? exact : multiple * seconds * lead.sampleRate);
  const span = fits ? length : exact;
  const windows = places.map((place) => {
    if (!place) return undefined;
    const at = place.seconds * signal.sampleRate;
    const { samples } = signal.segments[place.segment];
    const first = fits ? Math.round(at) : at;
    // Signals that end together may still differ by one sample of the slower.
    const isInside = first + span <= samples + (fits ? 0 : ratio) && first < samples - 1;
    return isInside ? { segment: place.segment, first } : undefined;
  });
  return { length, sampleRate: fits ? signal.sampleRate : multiple * lead.sampleRate, span, windows };
}

/** The samples of the signal that an epoch is made from. */
export function samplesIn(
  { segments }: Clock,
  { segment, first }: Window,
  span: number,
): [first: number, count: number] {
  const from = Math.floor(first);
  return [from, Math.min(segments[segment].samples, Math.ceil(first + span)) - from];
}

/** Only an epoch's own samples are used, turned about its ends, so that an artefact just outside it cannot leak in. */
export function interpolated(series: Series, window: Window, { span, length }: Windows): Float64Array {
  const [from, count] = samplesIn(series, window, span);
  const padded = new Float64Array(Math.ceil(span) + 2 * REACH + 2);
  series.read(window.segment, from, count, padded.subarray(REACH));
  const last = REACH + count - 1;
  for (let i = 0; i < REACH; i++) padded[i] = 2 * padded[REACH] - padded[Math.min(last, 2 * REACH - i)];
  for (let i = last + 1; i < padded.length; i++) padded[i] = 2 * padded[last] - padded[Math.max(REACH, 2 * last - i)];
  const epoch = new Float64Array(length);
  interpolate(padded, REACH + window.first - from, span / length, epoch);
  return epoch;
}

// How the epochs became spectra or maps, for a paper's Methods.
import { joined, rounded, span } from "./place.ts";

interface Transform {
  type?: string;
  taper?: string;
  timeBandwidth?: number;
  halfBandwidthHz?: number;
  tapers?: number;
  windowSeconds?: number;
  stepSeconds?: number;
  cycles?: number | number[] | { min: number; max: number };
}

export interface Transformed {
  settings: { transform?: Transform; detrend?: string; subtractEvoked?: boolean; cycles?: number };
  frequencies?: number[];
  bands?: { name: string; fromHz: number; toHz: number }[];
  times?: number[];
}

const MOST_LISTED = 6;
const TAPERS: Record<string, string> = { hann: "a Hann taper", hamming: "a Hamming taper", rectangular: "no taper" };
const DETRENDING: Record<string, string> = {
  auto: "Each epoch's mean was removed, and where a signal's baseline drifted, so was its leakage into the spectra.",
  mean: "Each epoch's mean was removed.",
  linear: "Each epoch's linear trend was removed.",
};

function range(values: readonly number[], unit: string): string {
  const [least, most] = [Math.min, Math.max].map((end) => values.reduce((a, b) => end(a, b)));
  return span(least, most, unit);
}

function kindText({
  type,
  taper = "hann",
  timeBandwidth,
  halfBandwidthHz,
  tapers,
  windowSeconds,
  cycles = 7,
}: Transform): string {
  if (type === "morlet")
    return `Morlet wavelets of ${range(typeof cycles === "number" ? [cycles] : Object.values(cycles), "cycles")}`;
  const windows = windowSeconds === undefined ? "" : ` in sliding windows of ${rounded(windowSeconds, 5)} s`;
  if (type !== "multitaper") return `the Fourier transform with ${TAPERS[taper]}${windows}`;
  const width =
    timeBandwidth === undefined
      ? `a half bandwidth of ${halfBandwidthHz} Hz`
      : `a time-bandwidth product of ${rounded(timeBandwidth, 4)}`;
  return `the multitaper method (Thomson 1982) with ${width}${tapers ? ` and ${tapers} Slepian tapers` : ""}${windows}`;
}

function gridText({ frequencies = [], bands, times = [] }: Transformed): string {
  const listed =
    frequencies.length <= MOST_LISTED
      ? `at ${joined(frequencies.map((hz) => rounded(hz, 5)))} Hz`
      : `at ${frequencies.length} frequencies from ${range(frequencies, "Hz")}`;
  const rows = bands
    ? `in the ${bands.length > 1 ? "bands" : "band"} ${joined(bands.map(({ name, fromHz, toHz }) => `${name} (${span(fromHz, toHz, "Hz")})`))}`
    : listed;
  return times.length > 1 ? `${rows} and ${times.length} times from ${range(times, "s")}` : rows;
}

export function transformText(answer: Transformed): (string | undefined | false)[] {
  const { transform, detrend = "", subtractEvoked, cycles } = answer.settings;
  const evoked = subtractEvoked && "The mean across epochs was subtracted.";
  if (cycles) {
    const phases = `The field's phase at each spike was estimated in a Hann window of ${rounded(cycles, 4)} cycles around it, ${gridText(answer)}.`;
    return [evoked, phases, DETRENDING[detrend]?.replace("epoch", "window")];
  }
  if (!transform) return [];
  return [DETRENDING[detrend], evoked, `Spectra were estimated by ${kindText(transform)}, ${gridText(answer)}.`];
}

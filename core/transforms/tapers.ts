import { SpecstatError, type Warning } from "../errors.ts";
import { sharedCache } from "../numerics/sized-cache.ts";
import { slepianOperations, slepianTapers } from "../numerics/slepian.ts";
import { rounded } from "./grid.ts";
import type { TransformSettings } from "./transform.ts";

export type TaperedSettings = Exclude<TransformSettings, { type: "morlet" }>;

/** The tapers of a request, at whichever length each of its signals needs. */
export interface Tapers {
  count: number;
  /** In bins. Coefficients twice this far apart are all but uncorrelated. */
  halfBandwidth: number;
  /** Whether the taper is constant, so that removing the mean leaves nothing at 0 Hz. */
  flat: boolean;
  settings: TaperedSettings;
  warnings: Warning[];
  /** One taper after another, each of unit energy. Shared: not to be changed. */
  values(length: number): Float64Array;
  /** Of `values`, the first time. */
  operations(length: number): number;
}

const DEFAULT_TIME_BANDWIDTH = 3;
const MOST_TAPER_VALUES = 2 ** 22;
/** The constant term of each periodic raised cosine. */
const PEDESTAL = { hann: 0.5, hamming: 0.54, rectangular: 1 };

const cached = sharedCache<Float64Array>(10 * 2 ** 20, (values) => values.byteLength);

/** A plan holds on to its own tapers, which may be too large for the cache that plans share. */
function remembered(name: string, make: (length: number) => Float64Array): Tapers["values"] {
  const own = new Map<number, Float64Array>();
  return (length) => {
    const values = own.get(length) ?? cached(`${name} ${length}`, () => make(length));
    own.set(length, values);
    return values;
  };
}

function raisedCosine(length: number, pedestal: number): Float64Array {
  const taper = new Float64Array(length).map(
    (_, i) => pedestal - (1 - pedestal) * Math.cos((2 * Math.PI * i) / length),
  );
  const norm = Math.sqrt(taper.reduce((total, value) => total + value * value, 0));
  return taper.map((value) => value / norm);
}

/** For windows of `seconds`, which hold `lengths` samples at the rates of the request. */
export function chooseTapers(settings: TaperedSettings, seconds: number, lengths: readonly number[]): Tapers {
  if (settings.type === "multitaper") return chooseSlepians(settings, seconds, lengths);
  const { taper } = settings;
  const flat = taper === "rectangular";
  return {
    count: 1,
    halfBandwidth: flat ? 0.5 : 1,
    flat,
    settings: { type: "fourier", taper },
    warnings: [],
    values: remembered(taper, (length) => raisedCosine(length, PEDESTAL[taper])),
    operations: (length) => 50 * length,
  };
}

function chooseSlepians(
  { timeBandwidth, halfBandwidthHz, tapers }: Extract<TaperedSettings, { type: "multitaper" }>,
  seconds: number,
  lengths: readonly number[],
): Tapers {
  const refuse = (field: string, message: string): never => {
    throw new SpecstatError("invalid-request", `transform.${field}`, message);
  };
  const inHz = halfBandwidthHz !== undefined;
  const field = inHz ? "halfBandwidthHz" : "timeBandwidth";
  if (inHz && timeBandwidth !== undefined) {
    refuse(field, "Set timeBandwidth or halfBandwidthHz, not both: timeBandwidth is halfBandwidthHz × seconds.");
  }
  const product = inHz ? halfBandwidthHz * seconds : (timeBandwidth ?? DEFAULT_TIME_BANDWIDTH);
  const named = (value: number): string => (inHz ? `${rounded(value / seconds)} Hz` : `${value}`);
  const shortest = Math.min(...lengths);
  if (!(product > 0 && product < shortest / 2)) {
    refuse(
      field,
      `With windows of ${shortest} samples, ${field} must be above 0 and below ${named(shortest / 2)}. Change it, or use longer windows.`,
    );
  }
  const concentrated = Math.floor(2 * product + 1e-9) - 1;
  if (tapers === undefined && concentrated < 1) {
    refuse(
      field,
      `No taper is concentrated in so narrow a band. Set ${field} to at least ${named(1)}, or use longer windows.`,
    );
  }
  const count = tapers ?? concentrated;
  if (!(Number.isInteger(count) && count >= 1 && count <= shortest)) {
    refuse("tapers", `With windows of ${shortest} samples, tapers must be a whole number from 1 to ${shortest}.`);
  }
  const longest = Math.max(...lengths);
  if (count * longest > MOST_TAPER_VALUES) {
    throw new SpecstatError(
      "too-large",
      "transform",
      `${count} tapers of ${longest} samples pass the limit of ${MOST_TAPER_VALUES} values. Use shorter epochs, or a smaller ${field}.`,
    );
  }
  const leak = `Of these ${count} tapers only ${Math.max(concentrated, 0)} are concentrated within the bandwidth; the rest let in power from distant frequencies. Use fewer tapers, or set ${field} to at least ${named((count + 1) / 2)}.`;
  return {
    count,
    halfBandwidth: product,
    flat: false,
    settings: { type: "multitaper", ...(inHz ? { halfBandwidthHz } : { timeBandwidth: product }), tapers: count },
    warnings: count > concentrated ? [{ code: "leaky-tapers", message: leak }] : [],
    values: remembered(`slepian ${product} ${count}`, (length) => slepianTapers(length, product, count)),
    operations: (length) => slepianOperations(length, count),
  };
}

import { addArtefacts } from "./artefacts.ts";
import { addDrift, addMains } from "./interference.ts";
import { type Model, shapeOf } from "./model.ts";
import { filterLength, needsFilter, noiseSource } from "./noise.ts";
import type { Random } from "./random.ts";
import { blended, SCALP_CHANNELS } from "./scalp.ts";
import { varyPowerSlowly } from "./slow-power.ts";
import { MOST_RATE_GAIN, spikeTimes } from "./spikes.ts";
import { addBursts, addSignal, addTone, type Epochs, mix } from "./waves.ts";

export interface Simulated {
  x: Epochs;
  y: Epochs;
  given: Epochs[];
}

function scale(epoch: Float64Array, factor: number): void {
  if (factor !== 1) for (let t = 0; t < epoch.length; t++) epoch[t] *= factor;
}

function noisePair(model: Model, coupling: Model["coupling"], random: Random): [Epochs, Epochs] {
  const { rows, samples } = shapeOf(model);
  const { sd, sdY = sd } = model.noise;
  const [x, y] = [0, 1].map(() => {
    const all = new Float64Array(rows * samples);
    return Array.from({ length: rows }, (_, i) => all.subarray(i * samples, (i + 1) * samples));
  });
  const fill = noiseSource(model.noise, coupling, samples, model.sampleRate, random);
  for (let i = 0; i < rows; i++) {
    fill(x[i], y[i]);
    scale(x[i], sd);
    scale(y[i], sdY);
  }
  return [x, y];
}

/**
 * Samples for a parsed model. `traits` draws what belongs to an epoch as a whole: its power and its waves' amplitudes.
 * Two conditions are paired when each is given the same stream of traits.
 */
export function simulateSamples(model: Model, random: Random, traits: Random = random): Simulated {
  const { sampleRate, given: { count = 0, gainX = 0, gainY = 0 } = {} } = model;
  const [x, y] = noisePair(model, model.coupling, random);
  const given = Array.from({ length: count }, () => noisePair(model, undefined, random)[0]);
  for (const signal of given) {
    addSignal(x, signal, gainX);
    addSignal(y, signal, gainY);
  }
  if (model.slowPower?.of === "noise") varyPowerSlowly(x, y, model.slowPower, sampleRate, traits);
  for (const tone of model.tones) addTone(x, y, tone, sampleRate, traits);
  if (model.bursts) addBursts(x, y, model.bursts, sampleRate, traits);
  if (model.volumeConduction) mix(x, y, model.volumeConduction);
  if (model.commonReference) {
    const [reference] = noisePair(model, undefined, random);
    for (const signal of [x, y]) addSignal(signal, reference, -model.commonReference);
  }
  for (let i = 0; i < x.length; i++) {
    const gain = model.gain * Math.exp((model.logPowerSd * traits.normal()) / 2);
    scale(x[i], gain);
    scale(y[i], gain);
  }
  if (model.slowPower?.of === "all") varyPowerSlowly(x, y, model.slowPower, sampleRate, traits);
  if (model.artefacts) addArtefacts(x, y, model.artefacts, random);
  if (model.drift) addDrift(x, y, model.drift, sampleRate, random);
  if (model.mains) addMains(x, y, model.mains, sampleRate, random);
  return { x, y, given };
}

export type SignalField = Epochs | Float64Array | { spikeTimes: number[][] | number[]; seconds: number };

export interface SimulatedFields {
  sampleRate: number;
  /** With `channels`, epochs × channels × samples, or channels × samples. */
  x: SignalField | Epochs[];
  channels?: string[];
  y: SignalField;
  given: SignalField[];
}

/** The same as fields of a request: spike times where the model asks for them, and one array if it is continuous. */
export function simulate(model: Model, random: Random, traits: Random = random): SimulatedFields {
  const { sampleRate, continuous, spikes } = model;
  const { x, y, given } = simulateSamples(model, random, traits);
  const { length, step } = shapeOf(model);
  const cut = ([whole]: Epochs): Epochs =>
    Array.from({ length: model.epochs }, (_, i) => whole.subarray(i * step, i * step + length));
  const field = (rows: Epochs, name?: "x" | "y"): SignalField => {
    const signal = model.overlap > 0 && !continuous ? cut(rows) : rows;
    if (!name || !spikes?.signals.includes(name)) return continuous ? signal[0] : signal;
    const trains = signal.map((drive) => spikeTimes(drive, spikes, sampleRate, random));
    return { spikeTimes: continuous ? trains[0] : trains, seconds: signal[0].length / sampleRate };
  };
  const fields = { sampleRate, x: field(x, "x"), y: field(y, "y"), given: given.map((signal) => field(signal)) };
  if (!model.scalp) return fields;
  const channels = SCALP_CHANNELS.slice(0, model.scalp.channels);
  const sources = channels.map((_, i) => (i === 0 ? x : simulateSamples(model, random, traits).x));
  const each = blended(sources, model.scalp).map((rows) => (model.overlap > 0 && !continuous ? cut(rows) : rows));
  const stacked = each[0].map((_, epoch) => each.map((rows) => rows[epoch]));
  return { ...fields, channels, x: continuous ? stacked[0] : stacked };
}

/** The memory and the work, in about nanoseconds, of one call of `simulate`. */
export function simulationCost(model: Model): { bytes: number; operations: number } {
  const { rows, samples } = shapeOf(model);
  const pairs = (1 + (model.given?.count ?? 0) + (model.commonReference ? 1 : 0)) * (model.scalp?.channels ?? 1);
  const interference = (model.slowPower ? 60 : 0) + (model.drift ? 60 : 0) + (model.mains ? 120 : 0);
  const filtered = needsFilter(model.noise, model.coupling) ? filterLength(samples) : 0;
  const draw = model.noise.distribution === "heavy-tailed" ? 200 : 50;
  const noise = filtered ? filtered * (draw + 8 * Math.log2(filtered)) : samples * draw;
  const waves = model.tones.length + (model.bursts?.waves.length ?? 0);
  const { rate = 0, modulation = 0, signals = [] } = model.spikes ?? {};
  const spikes = signals.length * rate * (modulation ? MOST_RATE_GAIN : 1) * model.seconds * model.epochs;
  const copies = pairs + (model.artefacts?.share ?? 0);
  return {
    bytes: copies * (16 * rows * samples + 400 * model.epochs) + 16 * samples + 80 * filtered + 16 * spikes,
    operations:
      rows * (pairs * (noise + 500) + samples * (5 * waves + interference + 50)) + 80 * samples * waves + 50 * spikes,
  };
}

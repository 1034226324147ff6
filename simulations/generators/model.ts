// What to simulate, as plain data. Every part is optional; with none, x and y are independent white noise.
import { z } from "zod";
import { DISTRIBUTIONS } from "./random.ts";

const size = z.number().min(0).max(1e6);
const gain = z.number().min(-1e6).max(1e6);
const hertz = z.number().min(0).max(1e6);
const radians = z.number().min(-1e3).max(1e3);
const fraction = z.number().min(0).max(1);

const filter = z.strictObject({
  hertz: z.number().min(1e-3).max(1e6).describe("Where it halves the power."),
  order: z.int().min(1).max(16).default(4).describe("Of a Butterworth filter."),
});

const noise = z.strictObject({
  distribution: z.enum(DISTRIBUTIONS).default("gaussian").describe("Of the samples, before any filter."),
  sd: size.default(1),
  sdY: size.optional().describe("Where y's differs from x's."),
  exponent: z.number().min(0).max(6).default(0).describe("Power falls as 1/f to this power; 0 is white."),
  kneeHz: z.number().min(1e-3).max(1e6).default(1).describe("Power is flat below this."),
  knee: z.enum(["sharp", "round"]).default("sharp").describe("`round` is 1/(1 + (f/kneeHz)^exponent)."),
  floorHz: z.number().min(1e-3).max(1e6).optional().describe("White noise is added, as strong as the rest is here."),
  lowPass: filter.optional(),
  highPass: filter.optional(),
  filteredFloor: fraction.default(0).describe("The share of the power that the filters let through everywhere."),
  rhythm: z
    .strictObject({
      hertz: hertz.default(10),
      widthHz: z.number().min(1e-3).max(1e6).default(1).describe("The SD of its Gaussian peak."),
      height: size.default(10).describe("Its power at the peak, as a multiple of the background there."),
    })
    .optional(),
});

const coupling = z.strictObject({
  coherency: fraction.describe("The magnitude, not squared."),
  phase: radians.default(0).describe("Positive when x leads y."),
  delaySeconds: z.number().min(-1e3).max(1e3).default(0).describe("x leads y by this time too."),
  band: z.array(hertz).length(2).optional().describe("Hz, ends included; every frequency by default."),
});

const tone = z.strictObject({
  hertz,
  amplitude: size.describe("A in A·cos(2πft + phase)."),
  amplitudeSd: size.default(0).describe("Between epochs; it stretches the coefficients along the phase."),
  phase: z
    .union([radians, z.literal("random")])
    .default(0)
    .describe("A number locks the tone to the stimulus; `random` draws a phase for each epoch."),
  gainY: gain.default(0).describe("Its size in y, relative to x."),
  lag: radians.default(0).describe("The phase by which x leads y."),
});

const bursts = z.strictObject({
  distribution: z
    .enum(DISTRIBUTIONS)
    .default("gaussian")
    .describe("Of the one amplitude that an epoch's bursts share."),
  waves: z
    .array(
      z.strictObject({ hertz, fromSeconds: size, toSeconds: size, gainX: gain.default(1), gainY: gain.default(1) }),
    )
    .max(64),
});

const artefacts = z.strictObject({
  share: fraction.describe("The chance that an epoch has one."),
  fixedCount: z.boolean().default(false).describe("Spoil exactly that share of the epochs, rounded."),
  sd: size.default(10).describe("Of the white noise added."),
  shift: size.default(5).describe("The baseline moves by up to this, either way."),
  link: z
    .enum(["independent", "same-epochs", "same-waveform"])
    .default("same-epochs")
    .describe("What the artefacts of x and y share. The same waveform is a true, if unwanted, coupling."),
});

const memorySeconds = z.number().min(1e-3).max(1e6);

const drift = z.strictObject({
  slope: gain.default(0).describe("In the signal's units a second."),
  slopeY: gain.optional().describe("Where y's differs from x's."),
  settlingSeconds: memorySeconds.optional().describe("The slope dies away with this time constant."),
  slopeSd: size.default(0).describe("The SD of a further slope that wanders, apart in x and y."),
  wanderSeconds: memorySeconds.default(10).describe("How long that slope takes to forget its past."),
});

const mains = z.strictObject({
  hertz: hertz.default(50),
  amplitude: size,
  gainY: gain.default(1).describe("Its size in y, relative to x."),
  lag: radians.default(0).describe("The phase by which x leads y, on the same supply."),
  wanderHz: size.default(0.02).describe("The SD of its frequency."),
  wanderSeconds: memorySeconds.default(30).describe("How long the frequency takes to forget its past."),
  link: z
    .enum(["same-supply", "independent"])
    .default("same-supply")
    .describe("`independent` is the hum of two unrelated recordings, each with its own phase and wandering."),
});

const slowPower = z.strictObject({
  logSd: z.number().min(0).max(10).default(0).describe("The SD of ln power."),
  seconds: z.number().positive().max(1e9).default(10).describe("The time in which its correlation falls to 1/e."),
  logTrend: z.number().min(-20).max(20).default(0).describe("The steady change of ln power from start to end."),
  of: z
    .enum(["all", "noise"])
    .default("all")
    .describe("With `noise` the tones stay as they are, so the coherence that they bring changes slowly too."),
});

const spikes = z.strictObject({
  signals: z
    .array(z.enum(["x", "y"]))
    .max(2)
    .default(["y"])
    .describe("The signals that become Poisson trains."),
  rate: z.number().positive().max(1e4).describe("Spikes a second."),
  modulation: size.default(0).describe("The rate is multiplied by 1 + modulation × the signal, and cut at 0."),
});

export const signalModel = z
  .strictObject({
    sampleRate: z.number().min(1e-3).max(1e6).default(64),
    seconds: z.number().positive().max(1e5).default(1).describe("The length of an epoch."),
    epochs: z.int().min(1).max(100_000).default(30),
    continuous: z.boolean().default(false).describe("Give one unbroken stretch of epochs × seconds."),
    overlap: z
      .number()
      .min(0)
      .lt(1)
      .default(0)
      .describe("Cut the epochs' samples from one stretch, sharing this fraction, without telling the method."),
    noise: noise.prefault({}),
    coupling: coupling.optional().describe("Between the noise of x and of y."),
    given: z
      .strictObject({ count: z.int().min(1).max(32).default(1), gainX: gain.default(1), gainY: gain.default(1) })
      .optional()
      .describe("Further signals, like the noise, each added to x and y."),
    tones: z.array(tone).max(256).default([]),
    bursts: bursts.optional().describe("Sine waves of random amplitude (Bigot et al. 2011, equation 3.1)."),
    volumeConduction: z
      .number()
      .min(-1)
      .max(1)
      .default(0)
      .describe("The share of each of x and y that reaches the other at once."),
    commonReference: size.default(0).describe("Further noise, this many times x's in size, is subtracted from both."),
    gain: size.default(1).describe("Multiplies x and y, but not their artefacts, drift or mains."),
    logPowerSd: z.number().min(0).max(10).default(0).describe("The SD of ln power between epochs, common to x and y."),
    slowPower: slowPower.optional().describe("Power that wanders from one epoch into the next, common to x and y."),
    artefacts: artefacts.optional().describe("Noise with a shifted baseline (Nasseroleslami et al. 2019)."),
    drift: drift.optional().describe("A moving baseline, which runs on from one epoch into the next."),
    mains: mains.optional().describe("A steady hum, which runs on from one epoch into the next."),
    spikes: spikes.optional(),
    scalp: z
      .strictObject({
        channels: z.int().min(2).max(15),
        spread: fraction.default(0.5).describe("The share of a source that reaches the next electrode."),
      })
      .optional()
      .describe("x becomes this many electrodes, each over a source like x. y is coupled to the first source alone."),
  })
  .meta({ id: "SignalModel", description: "Simulated signals. By default x and y are independent white noise." });

/** As a caller writes it. */
export type ModelRequest = z.input<typeof signalModel>;
/** With the defaults filled in. */
export type Model = z.output<typeof signalModel>;

/** The rows that are simulated and the samples in each; an epoch's length, and the step from one to the next. */
export function shapeOf(model: Model): { rows: number; samples: number; length: number; step: number } {
  const { sampleRate, seconds, epochs, continuous, overlap } = model;
  const length = Math.round(seconds * sampleRate);
  const step = Math.max(1, Math.round(length * (1 - overlap)));
  const isOneRow = continuous || overlap > 0;
  return { rows: isOneRow ? 1 : epochs, samples: isOneRow ? length + step * (epochs - 1) : length, length, step };
}

// A simulated EEG on the 10-20 system: alpha at the back of the head while the eyes are closed, and a mu rhythm over
// each motor cortex, which on the left falls while the right hand moves.
import { createRandom } from "../generators/random.ts";
import { writeEdf } from "./edf.ts";
import { atElectrodes, type Source, TEN_TWENTY } from "./head.ts";
import { noisePair } from "./noise-pair.ts";

const SAMPLE_RATE = 100;
/** Eyes open, eyes closed, and then the movements. */
const [REST_SECONDS, MOVES, TRIAL_SECONDS] = [30, 30, 5];
const SECONDS = 2 * REST_SECONDS + MOVES * TRIAL_SECONDS;
/** Each cue comes this far into its trial, give or take a quarter of a second. */
const CUE_SECONDS = 2;

/** 1 between two times and 0 elsewhere, with edges about 0.2 s wide. */
const between = (seconds: number, from: number, to: number): number =>
  (Math.tanh((seconds - from) / 0.1) - Math.tanh((seconds - to) / 0.1)) / 2;

function sources(cues: readonly number[]): Source[] {
  const noise = (name: string, shape: Parameters<typeof noisePair>[2]): Float64Array[] =>
    noisePair({ sampleRate: SAMPLE_RATE, seconds: SECONDS }, ["scalp", name], shape);
  const rhythm = (
    name: string,
    hertz: number,
    widthHz: number,
    sizes: ((seconds: number) => number)[],
  ): Float64Array[] =>
    noise(name, { rhythm: { hertz, widthHz, height: 1e4 } }).map((side, i) =>
      side.map((value, t) => value * sizes[i](t / SAMPLE_RATE)),
    );
  const afterCue = (seconds: number, from: number, to: number): number =>
    cues.reduce((total, cue) => total + between(seconds - cue, from, to), 0);
  const alphaSize = (seconds: number): number => 3 + 11 * between(seconds, REST_SECONDS, 2 * REST_SECONDS);
  const alpha = rhythm("alpha", 10, 0.8, [alphaSize, alphaSize]);
  const mu = rhythm("mu", 11, 1, [(seconds) => 11 - 8 * afterCue(seconds, 0.3, 1.4), () => 11]);
  // Beta falls with the movement too, and rebounds after it.
  const beta = rhythm("beta", 20, 2, [
    (seconds) => 5 - 3 * afterCue(seconds, 0.3, 1.2) + 3.5 * afterCue(seconds, 1.5, 2.1),
    () => 5,
  ]);
  return [
    ...TEN_TWENTY.map((under) => ({ under, spread: 0.4, samples: noise(under, { sd: 12, exponent: 1 })[0] })),
    ...["O1", "O2"].map((under, side) => ({ under, spread: 0.55, samples: alpha[side] })),
    ...[mu, beta].flatMap((pair) => ["C3", "C4"].map((under, side) => ({ under, spread: 0.45, samples: pair[side] }))),
  ];
}

export function scalpRecording(): Uint8Array {
  const random = createRandom("scalp", "cues");
  const cues = Array.from(
    { length: MOVES },
    (_, move) => 2 * REST_SECONDS + move * TRIAL_SECONDS + CUE_SECONDS + (random.integer(6) - 3) / 10,
  );
  return writeEdf({
    remark: "SIMULATED data, from no person",
    sampleRate: SAMPLE_RATE,
    channels: atElectrodes(sources(cues)),
    annotationSamples: 16,
    annotations: [
      { text: "eyes open", onsetSeconds: 0, seconds: REST_SECONDS },
      { text: "eyes closed", onsetSeconds: REST_SECONDS, seconds: REST_SECONDS },
      ...cues.map((cue) => ({ text: "move", onsetSeconds: Number(cue.toFixed(1)), seconds: 1 })),
    ],
  });
}

// A simulated precision grip: the left motor cortex (C3) shares a beta rhythm with a hand muscle (FDI) while it grips.
import { addArtefacts } from "../generators/artefacts.ts";
import type { ModelRequest } from "../generators/model.ts";
import { createRandom } from "../generators/random.ts";
import { writeEdf } from "./edf.ts";
import { noisePair } from "./noise-pair.ts";

const SAMPLE_RATE = 250;
const [TRIALS, REST_SECONDS, GRIP_SECONDS] = [50, 1, 2];
const TRIAL_SECONDS = REST_SECONDS + GRIP_SECONDS;
/** 16 ms from cortex to muscle. */
const DELAY_SAMPLES = 4;

const noise = (name: string, shape: ModelRequest["noise"]): Float64Array[] =>
  noisePair({ sampleRate: SAMPLE_RATE, seconds: TRIALS * TRIAL_SECONDS }, ["grip", name], shape);

function seconds(samples: Float64Array): Float64Array[] {
  return Array.from({ length: samples.length / SAMPLE_RATE }, (_, i) =>
    samples.subarray(i * SAMPLE_RATE, (i + 1) * SAMPLE_RATE),
  );
}

export function gripRecording(): Uint8Array {
  const [left, right] = noise("background", { sd: 15, exponent: 1, rhythm: { hertz: 10, widthHz: 1, height: 12 } });
  const [leftBeta, rightBeta] = noise("beta", { rhythm: { hertz: 21, widthHz: 1.8, height: 1e4 } });
  const [motorUnits] = noise("muscle", {});
  const c3 = left.map((value, t) => value + 5 * leftBeta[t]);
  const c4 = right.map((value, t) => value + 5 * rightBeta[t]);
  const fdi = motorUnits.map((value, t) => {
    if ((t / SAMPLE_RATE) % TRIAL_SECONDS < REST_SECONDS) return 8 * value;
    // The drive sets how many motor units fire, which rectifying recovers, and a little of it shows in the raw signal.
    const drive = leftBeta[t - DELAY_SAMPLES];
    return 60 * (Math.max(0, 1 + 0.6 * drive) * value + 0.25 * drive);
  });
  // Movements disturb C3 and FDI in the same seconds, each in its own way, which misleads the parametric test.
  const movements = { share: 0.06, fixedCount: true, sd: 50, shift: 100, link: "same-epochs" } as const;
  addArtefacts(seconds(c3), seconds(fdi), movements, createRandom("grip", "movements"));
  return writeEdf({
    remark: "SIMULATED data, from no person",
    sampleRate: SAMPLE_RATE,
    channels: Object.entries({ C3: c3, C4: c4, FDI: fdi }).map(([label, samples]) => ({ label, range: 1000, samples })),
    annotations: Array.from({ length: TRIALS }, (_, trial) => [
      { text: "rest", onsetSeconds: trial * TRIAL_SECONDS, seconds: REST_SECONDS },
      { text: "grip", onsetSeconds: trial * TRIAL_SECONDS + REST_SECONDS, seconds: GRIP_SECONDS },
    ]).flat(),
  });
}

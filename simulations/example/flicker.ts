// A simulated steady-state response: a flickering screen drives the visual cortex at its own rate and at twice that,
// and a blank screen does not. The alpha rhythm goes on throughout, with no steady phase.
import { writeEdf } from "./edf.ts";
import { atElectrodes } from "./head.ts";
import { noisePair } from "./noise-pair.ts";

const CHANNELS = ["O1", "Oz", "O2"];
const SAMPLE_RATE = 100;
/** Flicker and blank alternate, and each is followed by a pause. */
const [TRIALS, SHOWN_SECONDS, TRIAL_SECONDS] = [48, 2, 3];
const FLICKER_HZ = 7.5;
/** In µV and radians, for the first harmonic and the second. */
const HARMONICS = [
  { amplitude: 4, phase: 0.8 },
  { amplitude: 2, phase: -2 },
];

function responseAt(seconds: number): number {
  const sinceFlicker = seconds % (2 * TRIAL_SECONDS);
  if (sinceFlicker >= SHOWN_SECONDS) return 0;
  const turned = 2 * Math.PI * FLICKER_HZ * sinceFlicker;
  return HARMONICS.reduce(
    (total, { amplitude, phase }, i) => total + amplitude * Math.cos((i + 1) * turned + phase),
    0,
  );
}

export function flickerRecording(): Uint8Array {
  const size = { sampleRate: SAMPLE_RATE, seconds: TRIALS * TRIAL_SECONDS };
  const background = { sd: 9, exponent: 1, rhythm: { hertz: 10, widthHz: 1, height: 6 } };
  const response = Float64Array.from({ length: size.seconds * SAMPLE_RATE }, (_, t) => responseAt(t / SAMPLE_RATE));
  const sources = [
    ...CHANNELS.map((under) => ({ under, spread: 0.4, samples: noisePair(size, ["flicker", under], background)[0] })),
    { under: "Oz", spread: 0.4, samples: response },
  ];
  return writeEdf({
    remark: "SIMULATED data, from no person",
    sampleRate: SAMPLE_RATE,
    channels: atElectrodes(sources, CHANNELS),
    annotations: Array.from({ length: TRIALS }, (_, trial) => ({
      text: trial % 2 === 0 ? "flicker" : "blank",
      onsetSeconds: trial * TRIAL_SECONDS,
      seconds: SHOWN_SECONDS,
    })),
  });
}

import { zipSync } from "fflate";
import { type Call, formCall, jsonCall, npyFile, signalsCall, storedCall } from "../calls.ts";
import { npyOf } from "../fixtures.ts";
import { SAMPLE_RATE } from "../requests.ts";
import { coupledEpochs, evenlySpaced } from "../signals.ts";

type Make<Sizes extends number[]> = (...sizes: Sizes) => Call | Promise<Call>;

const wavelets = (count: number, stepSeconds: number): object => ({
  transform: { type: "morlet", stepSeconds },
  frequencies: evenlySpaced(count, 8, 2),
});

const WAVELET_TESTS: [method: string, correction?: string][] = [
  ["coherence/parametric"],
  ["coherence/cross-spectrum"],
  ["coherence/spatial-signed-rank"],
  ["coherence/permutation", "max"],
  ["coherence/permutation", "cluster"],
];

const papers = (form: "JSON" | ".npy"): [string, Make<[]>][] => [
  ...WAVELET_TESTS.map(([method, correction]): [string, Make<[]>] => [
    `70 × 8,192 samples, 50 × 512 wavelets, ${form}: \`${method}\`${correction ? `, ${correction}` : ""}`,
    () => signalsCall(form, method, [coupledEpochs(70, 8192)], { ...wavelets(50, 0.016), correction }),
  ]),
  ...["power-difference/jackknife", "coherence-difference/jackknife"].map((method): [string, Make<[]>] => [
    `350 against 400 × 1,000 samples, 11 tapers, ${form}: \`${method}\``,
    () =>
      signalsCall(form, method, [coupledEpochs(350, 1000), coupledEpochs(400, 1000)], {
        transform: { type: "multitaper", timeBandwidth: 6 },
      }),
  ]),
];

/** These must be accepted. */
export const REQUIRED: [name: string, make: Make<[]>][] = [
  ...papers("JSON"),
  ...papers(".npy"),
  ["Two channels of a stored EDF: 64 channels, 1 kHz, 1 hour", () => storedCall("coherence/estimate", 64, 3600)],
];

const digits = (length: number): number[] => Array.from(coupledEpochs(1, length).x[0], (value) => Math.round(value));
const CHANNELS = { sampleRate: SAMPLE_RATE, x: "0", y: "1", epochs: { seconds: 1 } };
const ESTIMATE = "coherence/estimate";

function compressed(seconds: number): Promise<Call> {
  const second = Int16Array.from(digits(2 * SAMPLE_RATE));
  const samples = Buffer.alloc(seconds * second.byteLength, new Uint8Array(second.buffer));
  const zipped = zipSync({ "a.npy": npyOf("<i2", [seconds * SAMPLE_RATE, 2], samples) }, { level: 1 });
  return formCall(ESTIMATE, CHANNELS, [new File([zipped as Uint8Array<ArrayBuffer>], "a.npz")]);
}

function text(seconds: number): Promise<Call> {
  const second = digits(SAMPLE_RATE).map((value, i, all) => `${value},${all[(7 * i) % all.length]}\n`);
  return formCall(ESTIMATE, CHANNELS, [new File([second.join("").repeat(seconds)], "a.csv")]);
}

const manyCells =
  (method: string, options = {}): Make<[number]> =>
  (count) =>
    signalsCall(".npy", method, [coupledEpochs(8, 4000)], { ...wavelets(count, 0.002), ...options });

/** Each is grown to the largest size that is accepted. The number is where the search starts. */
export const LARGEST: [unit: string, start: number, make: Make<[number]>][] = [
  ["epochs × 1,000, JSON of full precision", 850, (n) => signalsCall("JSON", ESTIMATE, [coupledEpochs(n, 1000)], {})],
  [
    "epochs × 1,000, JSON of single digits",
    3904,
    (n) => jsonCall("power/estimate", { sampleRate: SAMPLE_RATE, x: Array(n).fill(digits(1000)) }),
  ],
  [
    "samples, JSON of one list",
    2.6e6,
    (n) => jsonCall("power/estimate", { sampleRate: SAMPLE_RATE, x: digits(n), epochs: { seconds: 1 } }),
  ],
  [
    "epochs × 1,000, `.npy`",
    2000,
    (n) => formCall(ESTIMATE, { ...CHANNELS, epochs: undefined }, [npyFile("a.npy", coupledEpochs(n, 1000))]),
  ],
  ["seconds, compressed `.npz`", 12_600, compressed],
  ["seconds, CSV", 3100, text],
  ["seconds, stored EDF", 12_380, (seconds) => storedCall(ESTIMATE, 2, seconds, { frequencies: { max: 100 } })],
  [
    "samples in each of 2 epochs",
    125_000,
    (n) => signalsCall(".npy", ESTIMATE, [coupledEpochs(2, n | 1)], { frequencies: { max: 1 } }),
  ],
  ["epochs × 8", 114_000, (n) => signalsCall(".npy", "coherence/hotelling", [coupledEpochs(n, 8)], {})],
  ["frequencies × 2,000 times, an estimate", 55, manyCells(ESTIMATE)],
  ["frequencies × 2,000 times, as CSV", 55, manyCells(`${ESTIMATE}?format=csv`)],
  ["frequencies × 2,000 times, as a figure", 38, manyCells(`${ESTIMATE}?format=svg`)],
  [
    "bins, as a figure",
    35_000,
    (bins) => signalsCall(".npy", `${ESTIMATE}?format=svg`, [coupledEpochs(4, 2 * bins)], {}),
  ],
  ["frequencies × 2,000 times, `power/rank`", 40, manyCells("power/rank", { pMethod: "asymptotic" })],
  ["frequencies × 2,000 times, cluster", 53, manyCells("coherence/parametric", { correction: "cluster" })],
  [
    "draws, cluster over 127 bins",
    480_000,
    (resamples) =>
      signalsCall(".npy", "coherence/parametric", [coupledEpochs(30, 256, 0)], { correction: "cluster", resamples }),
  ],
  [
    "draws that re-pair 100 epochs",
    180_000,
    (resamples) => signalsCall(".npy", "coherence/permutation", [coupledEpochs(100, 8)], { resamples }),
  ],
  ["p-values", 415_000, (n) => jsonCall("p-values/adjust", { p: Array.from({ length: n }, (_, i) => (i + 1) / n) })],
];

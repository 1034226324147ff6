// Bokil et al. (2007), figures 1 to 4. The paper gives no length for its series; these are one second long.
import { type AnswerOf, run } from "../../core/index.ts";
import { normalLogSf } from "../../core/numerics/tails/normal.ts";
import { variance } from "../../core/numerics/vectors.ts";
import { signalModel } from "../generators/model.ts";
import type { Random } from "../generators/random.ts";
import { simulateSamples } from "../generators/simulate.ts";
import { kolmogorovP } from "../harness/summary.ts";
import { binomialInterval } from "../harness/verdict.ts";
import { average, averaged, curves, filled, type Suite, steps } from "./suite.ts";

const sampleRate = 512;
const transform = { type: "multitaper", timeBandwidth: 5 } as const;
const PUBLISHED = { sampleRate, transform, leaveOut: "taper", variance: "theory" } as const;
/** 2W apart, and clear of 0 and Nyquist, so that each is independent of the rest. */
const APART = steps(10, 10, 24);
const FREQUENCY = { title: "Frequency (Hz)" };
const NORMAL_LIMIT = 1.959964;

/** §3: Y = aX + √(1 − a²)·η. */
function pair(epochs: number, coherency: number, random: Random): { x: Float64Array[]; y: Float64Array[] } {
  const { x, y } = simulateSamples(signalModel.parse({ sampleRate, epochs, coupling: { coherency } }), random);
  return { x, y };
}

const figure1: Suite = {
  name: "bokil-figure-1",
  title: "Bokil et al., figure 1: the bias of coherence",
  subtitle: "The true magnitude is 0.5.",
  replicates: 1000,
  run(replicates, streams) {
    const tapers = { "One taper": undefined, "Nine tapers": transform };
    const series = [5, 50].flatMap((trials) => {
      const means = averaged(replicates, (replicate) => {
        const request = { ...pair(trials, 0.5, streams(trials, replicate)), sampleRate, frequencies: APART };
        return Object.values(tapers).flatMap((own) =>
          filled(run("coherence/estimate", { ...request, transform: own }).magnitude),
        );
      });
      return Object.keys(tapers).map((panel, i) => ({
        label: `${trials} trials`,
        panel,
        x: APART,
        y: means.slice(i * APART.length, (i + 1) * APART.length),
        style: "line" as const,
      }));
    });
    return {
      plots: [{ x: FREQUENCY, y: { title: "Mean |C|" }, series, references: [{ y: 0.5, label: "True" }] }],
      facts: Object.fromEntries(series.map(({ label, panel, y }) => [`${panel}, ${label}`, average(y)])),
    };
  },
};

/** Kolmogorov and Smirnov's test at 0.05. */
function departsFromNormal(values: readonly number[]): boolean {
  const below = values.map((value) => Math.exp(normalLogSf(-value))).sort((a, b) => a - b);
  const distance = Math.max(...below.map((p, i) => Math.max(p - i / below.length, (i + 1) / below.length - p)));
  return kolmogorovP(distance, below.length) <= 0.05;
}

const figure2: Suite = {
  name: "bokil-figure-2",
  title: "Bokil et al., figure 2: are Δx and Δy standard normal?",
  subtitle: `Kolmogorov-Smirnov tests at ${APART.length} independent frequencies; 8 trials in the first group.`,
  replicates: 1000,
  run(replicates, streams) {
    const pooled: number[][] = [[], []];
    const shares = curves(["Δx, spectra", "Δy, coherences"], steps(8, 8, 5), (trials) => {
      const statistics = Array.from({ length: replicates }, (_, replicate) => {
        const groups = [8, trials].map((epochs, g) => pair(epochs, 0.5, streams(trials, replicate, g)));
        const request = { ...PUBLISHED, frequencies: APART };
        return [
          filled(run("power-difference/jackknife", { ...request, groups: groups.map(({ x }) => ({ x })) }).statistic),
          filled(run("coherence-difference/jackknife", { ...request, groups }).statistic),
        ];
      });
      for (const own of statistics) for (const kind of [0, 1]) pooled[kind].push(...own[kind]);
      return [0, 1].map((kind) =>
        average(APART.map((_, cell) => departsFromNormal(statistics.map((own) => own[kind][cell])))),
      );
    });
    const series = shares.map((own) => {
      const ends = own.y.map((share) => binomialInterval(Math.round(share * APART.length), APART.length));
      return {
        ...own,
        label: "Share, with its 95% interval",
        panel: own.label,
        lower: ends.map(([end]) => end),
        upper: ends.map(([, end]) => end),
      };
    });
    const facts = shares.flatMap(({ label, y }, kind) => [
      [`${label}, rejected`, average(y)],
      [`${label}, mean`, average(pooled[kind])],
      [`${label}, SD`, Math.sqrt(variance(Float64Array.from(pooled[kind])))],
    ]);
    const y = { title: "Share of frequencies rejected" };
    return {
      plots: [{ x: { title: "Trials in the second group" }, y, series, references: [{ y: 0.05, label: "Chance" }] }],
      facts: Object.fromEntries(facts),
    };
  },
};

/** The plots are of the first data set, as the paper's are of one; the facts are of them all. */
function twoGroups(figure: number, title: string, groups: [trials: number, coherency: number][]): Suite {
  const labels = groups.map(([trials, coherency]) => `${trials} trials, |C| = ${coherency}`);
  return {
    name: `bokil-figure-${figure}`,
    title: `Bokil et al., figure ${figure}: ${title}`,
    subtitle: "One data set; nine tapers.",
    replicates: 200,
    run(replicates, streams) {
      const answerTo = (replicate: number): AnswerOf<"coherence-difference/jackknife"> =>
        run("coherence-difference/jackknife", {
          ...PUBLISHED,
          groups: groups.map(([trials, coherency], g) => pair(trials, coherency, streams(replicate, g))),
          frequencies: { min: 6, max: 250 },
          correction: "bandwidth",
        });
      const [outsideBand, keptByBandwidth, anyKept, meanVariance, largestVariance] = averaged(
        replicates,
        (replicate) => {
          const { statistic, significant, jackknifeVariance, regions } = answerTo(replicate);
          const variances = filled(jackknifeVariance);
          const outside = filled(statistic).map((value) => Math.abs(value) > NORMAL_LIMIT);
          return [
            average(outside),
            average(filled(significant)),
            regions.length > 0,
            average(variances),
            Math.max(...variances),
          ];
        },
      );
      const { frequencies: x = [], groups: each = [], statistic, jackknifeVariance } = answerTo(0);
      const band = [{ y: NORMAL_LIMIT, label: "95% of N(0, 1)" }, { y: -NORMAL_LIMIT }];
      return {
        plots: [
          {
            x: FREQUENCY,
            y: { title: "|C|" },
            series: each.map(({ magnitude }, g) => ({ label: labels[g], x, y: filled(magnitude) })),
          },
          { x: FREQUENCY, y: { title: "Δy" }, series: [{ label: "Δy", x, y: filled(statistic) }], references: band },
          {
            x: FREQUENCY,
            y: { title: "Jackknife variance" },
            series: [{ label: "Leaving out a taper", x, y: filled(jackknifeVariance) }],
            references: [{ y: 1, label: "Gaussian" }],
          },
        ],
        facts: { outsideBand, keptByBandwidth, anyKept, meanVariance, largestVariance },
      };
    },
  };
}

export const BOKIL = [
  figure1,
  figure2,
  twoGroups(3, "equal coherence", [
    [8, 0.5],
    [40, 0.5],
  ]),
  twoGroups(4, "unequal coherence", [
    [5, 0.5],
    [50, 0.7],
  ]),
];

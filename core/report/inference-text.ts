// How a test and its correction are told in a paper's Methods.
import { joined, rounded, span } from "./place.ts";

export interface Inferred {
  settings: Record<string, unknown>;
  testName: string;
  channels?: string[];
  pairs?: string[][];
  frequencies?: number[];
  times?: number[];
  significant: unknown[];
}

const CORRECTIONS: Record<string, string> = {
  none: "No correction was made",
  bonferroni: "The family-wise error rate was held by Bonferroni's correction",
  holm: "The family-wise error rate was held by Holm's (1979) correction",
  bh: "The false discovery rate was held by the procedure of Benjamini and Hochberg (1995)",
  by: "The false discovery rate was held by the procedure of Benjamini and Yekutieli (2001)",
  bky: "The false discovery rate was held by the two-stage procedure of Benjamini, Krieger and Yekutieli (2006)",
  effective:
    "The family-wise error rate was held by Holm's correction for the effective number of tests, from the correlation between neighbours (Hunter 1976),",
  "random-field":
    "The family-wise error rate was held by the expected Euler characteristic of a random field (Worsley 1994), or by Holm's correction where that was less strict,",
  "empirical-bayes":
    "The false discovery rate was held by empirical Bayes with the theoretical null (Efron 2004; Strimmer 2008)",
  bandwidth:
    "Only runs of significant frequencies wider than the bandwidth were kept (Bokil et al. 2007), as the correction",
  max: "The family-wise error rate was held by the maximum statistic (Nichols and Holmes 2002)",
  cluster: "The family-wise error rate was held by a test of cluster mass (Maris and Oostenveld 2007)",
  tfce: "The family-wise error rate was held by threshold-free cluster enhancement (Smith and Nichols 2009; E = 0.5, H = 2)",
};

const P_METHODS: Record<string, string> = {
  asymptotic: "from its reference distribution",
  exact: "from its exact null distribution",
  permutation: "by permutation",
  serial: "that allow for serial dependence between epochs",
};

/** A test's name starts with a capital whether or not it is someone's. */
const COMMON_WORD =
  /^(Spatial|Signed|Circular|Parametric|Permutation|Jackknife|Test|Condition|Spectral|Wavelet|One|Two|Paired|Rank|Linear|Repeated)\b/;

function testText(
  { settings: { alternative, pMethod, alpha, statistic }, testName }: Inferred,
  source: string,
): string {
  const name = `${/^\S+'s /.test(testName) ? "" : "the "}${testName.replace(COMMON_WORD, (word) => word.toLowerCase())}`;
  return `${[
    `The test was ${name} (${source})`,
    typeof statistic === "string" && `on the statistic "${statistic}"`,
    (alternative === "greater" || alternative === "less") && `one-sided (${alternative})`,
    P_METHODS[String(pMethod)] && `with p-values ${P_METHODS[String(pMethod)]}`,
    `at α = ${alpha}`,
  ]
    .filter(Boolean)
    .join(", ")}.`;
}

/** The axes that have more than one place. */
function searched({ channels, pairs, frequencies, times = [], significant }: Inferred): string[] {
  const sites = pairs ?? channels;
  const rows = (sites ? (significant[0] as unknown[]) : significant).length;
  return [
    (sites ?? []).length > 1 && (pairs ? "pairs" : "channels"),
    rows > 1 && (frequencies ? "frequencies" : "bins"),
    times.length > 1 && "times",
  ].filter((axis) => axis !== false);
}

export function inferenceText(answer: Inferred, source: string): (string | false)[] {
  const { pMethod, correction, resamples, seed, clusterAlpha, background, baseline } = answer.settings;
  const axes = searched(answer);
  const isDrawn = pMethod === "permutation" || ["max", "cluster", "tfce"].includes(String(correction));
  const { fromSeconds, toSeconds = 0 } = (baseline ?? {}) as { fromSeconds?: number; toSeconds?: number };
  const before =
    fromSeconds === undefined ? `the epoch's start to ${rounded(toSeconds, 5)} s` : span(fromSeconds, toSeconds, "s");
  const shape = typeof background === "object" ? "stated" : background === "white" ? "flat" : "fitted";
  return [
    baseline !== undefined &&
      `Each epoch's log power was taken relative to the mean of its logs in the baseline, ${before}.`,
    background !== undefined && `Power was compared with a ${shape} background.`,
    testText(answer, source),
    axes.length > 0 && `${CORRECTIONS[String(correction)]} across all ${joined(axes)}.`,
    correction === "cluster" &&
      `Neighbours with p below ${clusterAlpha} formed a cluster, whose p does not speak for its edges.`,
    isDrawn &&
      `There were ${resamples} ${pMethod === "serial" ? "sign flips of stretches of time" : "permutations"} (seed ${seed}).`,
    axes.length > 0 &&
      "The size of an effect is given at its peak, where it tends to be overstated, and its interval is not corrected for that choice.",
  ];
}

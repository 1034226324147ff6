// docs/validation.md, made from the committed results.
import { methods } from "../../core/index.ts";
import { percent, table } from "./markdown.ts";
import { overview } from "./overview.ts";
import type { Result } from "./published.ts";
import { FULL } from "./suite.ts";
import { LEAST_TOLERATED, MOST_TOLERATED } from "./verdict.ts";

const count = (value: number): string => value.toLocaleString("en-GB");

const EXAMPLE_SWEEP = `{
  "method": "coherence/spatial-signed-rank",
  "hypothesis": "alternative",
  "request": { "frequencies": [20] },
  "signals": { "sampleRate": 250, "noise": { "exponent": 1 }, "coupling": { "coherency": 0.3 } },
  "vary": { "signals.epochs": [30, 60, 120], "method": ["coherence/spatial-signed-rank", "coherence/parametric"] },
  "replicates": 200
}`;

function introduction(nulls: readonly Result[], points: number): string {
  const share = (verdict: string): number => nulls.filter((result) => result.verdict === verdict).length;
  return `# Validation

<!-- Made by \`npm run validate -- --merge\` from simulations/harness/page.ts and simulations/results. Edit those. -->

Every method is run on simulated signals whose truth is known, through the same code as the API. The generators share
no code with the methods. Of ${nulls.length} scenarios with no true effect, ${share("calibrated")} are calibrated, ${share("conservative")} conservative and ${share("liberal")} liberal.
${points} more measure power.

${overview(nulls)}

## The rules

| Verdict | The exact 95% binomial interval of the error rate lies |
| --- | --- |
| \`liberal\` | wholly above ${MOST_TOLERATED} × alpha: ${percent(MOST_TOLERATED * 0.05)}% at 0.05 |
| \`conservative\` | wholly below ${LEAST_TOLERATED} × alpha: ${percent(LEAST_TOLERATED * 0.05)}% at 0.05 |
| \`calibrated\` | anywhere else |

- A method may be liberal at 0.05 only where the data break one of its stated assumptions, or where it warns: its false
  positives without a warning must not be liberal. The suite fails otherwise. Rates at 0.01 are reported and not enforced.
- Where theory says that p is exact, it must pass a Kolmogorov-Smirnov test at 0.0001. The test compares the
  distributions only at the values that p takes, so a discrete p can pass.
- No warning excuses the scenarios of a fitted background's bends, of a warning's remedy, or of overlap in groups.
- Known failures must come out liberal, and every test must find a large effect.
- A null scenario has at least ${count(FULL.null[0])} replicates, and a point of a power curve ${count(FULL.alternative[0])}. Cells of one data set count as separate
  replicates only in Gaussian noise and further apart than the transform's bandwidth.
- Unless their names say otherwise, most scenarios have 30 epochs of 1 s of Gaussian white noise in each group, and a power curve 50.
  Differences of coherence start from a coherency of 0.5, and tests of phase from 0.7. An artefact is noise of 10 times
  the SD on a shifted baseline (Nasseroleslami et al. 2019, figure 6), in the same epochs of x and y but with its own
  waveform in each. Power that varies between trials has an SD of 0.5 on the log scale, common to x and y.
- Resampling uses 39, 99, 199 or 399 draws. With each of those numbers a permutation test is exact at 0.05.

## Running it

| Command | What it does |
| --- | --- |
| \`npm run validate\` | The quick suite: every null scenario at a small size, and again at full size if it is in doubt. It also re-runs the first data sets of every committed result, and fails if they have changed |
| \`npm run validate -- --full\` | The full suite, on every core. It resumes after an interruption, and rewrites the results and this page |
| \`npm run validate -- --full --method coherence/parametric\` | The same for one method or family; the other results stay |
| \`npm run validate -- --full --stale\` | The same for the scenarios that are new, or whose first data sets have changed |
| \`npm run validate -- --full --shard 2/4 --out 2.json\` | One of four shares, for one of four machines |
| \`npm run validate -- --merge 1.json 2.json 3.json 4.json\` | Joins the shares |
| \`npm run validate -- --sweep sweep.json\` | Your own grid, printed as JSON |

The numbers are the same for any number of threads or shards.

In your own CI, run \`npm ci && npm run validate -- --junit report.xml\` in a checkout of the version that you deploy. The
exit status is 0 if all passed, 1 if a scenario failed and 2 for a bad option; the report has one test case a scenario.

### Your own sweep

\`\`\`json
${EXAMPLE_SWEEP}
\`\`\`

\`vary\` takes dotted paths, and every combination is a point. \`groups: [{"epochs": 20}, {"epochs": 100}]\` makes two
groups from \`signals\`. The \`experiment\` of any served result is a valid sweep, so it is a good place to start.
[model.ts](../simulations/generators/model.ts) describes the signals, and [experiment.ts](../simulations/harness/experiment.ts)
the other fields.

### Adding a scenario

Add a line to the method's list in [simulations/scenarios](../simulations/scenarios), then run the full suite for that method.
A test of the catalogue with no scenario fails \`npm test\`.

## Results

\`GET /v1/validation\` and \`GET /v1/validation/{family}/{method}\` serve these results, with each scenario's exact
definition and the quantiles of its p-values.

Rates are percentages. For an interval, the rate is how often it misses the truth; for a correction, the family-wise
rate or the false discovery rate. A warning that a result may be false is listed with the share of data sets that drew it, when that is a tenth or more.
Each power is at 0.05, with no correction unless its row names one, and is followed in brackets by the value of the axis.`;
}

function notes({ breaks, warnings, verdict, unwarnedRate, warned }: Result): string {
  const drawn = Object.entries(warnings).filter(([, share]) => share >= 0.1);
  return [
    ...(breaks ? [`breaks "${breaks}"`] : []),
    ...drawn.map(([code, share]) => `\`${code}\` ${Math.round(100 * share)}%`),
    ...(verdict === "liberal" && (warned || !breaks) ? [`${percent(unwarnedRate)} with no warning`] : []),
  ].join("; ");
}

const nullRow = (result: Result): (string | number)[] => [
  result.scenario,
  `${percent(result.rejectionRate)} (${result.interval.map(percent).join(" to ")})`,
  percent(result.atOnePercent?.rejectionRate),
  result.uniformity?.distance.toFixed(3) ?? "",
  result.verdict === "liberal" ? "**liberal**" : (result.verdict ?? ""),
  notes(result),
];

function curves(points: readonly Result[]): string[][] {
  return [...new Set(points.map(({ sweep }) => sweep?.label ?? ""))].map((label) => [
    label,
    points
      .filter(({ sweep }) => sweep?.label === label)
      .map(({ rejectionRate, sweep }) => `${Math.round(100 * (rejectionRate ?? 0))} (${sweep?.value})`)
      .join(", "),
  ]);
}

function section(id: string, results: readonly Result[]): string[] {
  const nulls = results.filter(({ hypothesis }) => hypothesis === "null");
  const points = results.filter(({ hypothesis, sweep }) => hypothesis === "alternative" && sweep);
  if (results.length === 0) return [];
  return [
    `### ${id}`,
    table(["Scenario", "Rate at 0.05", "At 0.01", "KS distance", "Verdict", "Notes"], nulls.map(nullRow)),
    ...(points.length > 0 ? [table(["Power against", "Power"], curves(points))] : []),
  ];
}

export function validationPage(results: readonly Result[]): string {
  const nulls = results.filter(({ hypothesis }) => hypothesis === "null");
  const sections = methods.flatMap(({ id }) =>
    section(
      id,
      results.filter(({ method }) => method === id),
    ),
  );
  return `${[introduction(nulls, results.length - nulls.length), ...sections].join("\n\n")}\n`;
}

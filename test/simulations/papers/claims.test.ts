// Each paper's central claims, on a short run of its suites.
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { figureOfFindings } from "../../../simulations/papers/figure.ts";
import { runSuite } from "../../../simulations/papers/suite.ts";
import { SUITES } from "../../../simulations/papers/suites.ts";

const SLOW = { timeout: 120_000 };
const found = (name, replicates) =>
  runSuite(
    SUITES.find((suite) => suite.name === name),
    replicates,
  );
const curve = ({ series }, label, panel = "") =>
  series.find((own) => own.label === label && (own.panel ?? "").startsWith(panel)).y;

/** The share of its evidence for the largest effect that a test keeps when artefacts are added. */
const kept = (plot, label) => curve(plot, label, "Artefacts").at(-1) / curve(plot, label, "Clean").at(-1);

describe("Nasseroleslami et al.", SLOW, () => {
  test("centred ranks find the sine in 10 epochs, and little else", () => {
    const { facts } = found("nasseroleslami-figure-3", 40);
    expect(facts.foundAt5Hz).toBe(1);
    expect(facts.foundElsewhere).toBeLessThan(0.08);
  });

  test("artefacts cost the parametric tests of power more than the rank tests", () => {
    const [one, two] = found("nasseroleslami-figure-6", 5).plots;
    expect(kept(one, "Centred ranks")).toBeGreaterThan(kept(one, "z-scores"));
    expect(curve(two, "t test", "Artefacts").at(-1)).toBeLessThan(1.3);
    expect(curve(two, "Mann-Whitney", "Artefacts").at(-1)).toBeGreaterThan(5);
  });

  test("equation 8 is the more sensitive, and the spatial signed rank the more robust", () => {
    const [plot] = found("nasseroleslami-figure-7", 10).plots;
    expect(curve(plot, "Equation 8", "Clean").at(-1)).toBeGreaterThan(
      curve(plot, "Spatial signed rank", "Clean").at(-1),
    );
    expect(kept(plot, "Spatial signed rank")).toBeGreaterThan(kept(plot, "Equation 8"));
  });

  test("turning the data changes only the marginal tests' verdicts, and stretching only Jurečková-Kalina's", () => {
    const [turned, stretched] = found("nasseroleslami-invariance", 100).plots;
    const affected = ({ series }) => series.filter(({ y }) => Math.max(...y) > 0).map(({ label }) => label);
    expect(affected(turned)).toEqual(["Marginal signed rank", "Marginal rank"]);
    expect(affected(stretched)).toEqual(["Jurečková-Kalina"]);
  });

  test("the spatial rank test of a difference is more robust than Hotelling's, and beats the published phase tests", () => {
    const [[magnitude], [phase]] = [8, 9].map((figure) => found(`nasseroleslami-figure-${figure}`, 4).plots);
    for (const plot of [magnitude, phase])
      expect(kept(plot, "2D spatial rank")).toBeGreaterThan(kept(plot, "2D Hotelling"));
    for (const label of ["1D t test", "1D Mann-Whitney"])
      expect(curve(phase, "2D spatial rank", "Clean")[3]).toBeGreaterThan(3 * curve(phase, label, "Clean")[3]);
  });
});

describe("Bigot et al.", SLOW, () => {
  test.each(["example-1", "example-4"])(
    "in %s the threshold finds the bursts and nothing in the quiet cells",
    (name) => {
      const { facts } = found(`bigot-${name}`, 10);
      expect(
        Math.min(facts["10 trials, cross-spectrum, 10 Hz"], facts["10 trials, cross-spectrum, 30 Hz"]),
      ).toBeGreaterThanOrEqual(0.8);
      expect(facts["10 trials, cross-spectrum, quiet"]).toBeLessThan(0.001);
      expect(facts["10 trials, coherence, quiet"]).toBeGreaterThan(0.02);
      expect(facts["10 trials, coherence, quiet"]).toBeLessThan(0.08);
    },
  );

  test("against the paper's claim, the threshold passes independent bursts, which the permutation test does not", () => {
    const { facts } = found("bigot-example-3", 10);
    expect(facts["30 trials, cross-spectrum, anywhere"]).toBeGreaterThanOrEqual(0.4);
    expect(facts["30 trials, max permutation, anywhere"]).toBeLessThanOrEqual(0.3);
  });

  test("at −20 dB it takes 100 trials", () => {
    const { facts } = found("bigot-figure-9", 5);
    expect(facts["10 trials, cross-spectrum, 10 Hz"]).toBeLessThan(0.5);
    expect(facts["100 trials, cross-spectrum, 10 Hz"]).toBeGreaterThan(0.5);
  });
});

describe("Bokil et al.", SLOW, () => {
  test("five trials bias coherence upwards, and fifty hardly", () => {
    const { facts } = found("bokil-figure-1", 40);
    expect(facts["One taper, 5 trials"]).toBeGreaterThan(0.55);
    expect(Math.abs(facts["One taper, 50 trials"] - 0.5)).toBeLessThan(0.02);
  });

  test("Δx and Δy are standard normal however unequal the groups", () => {
    const { facts } = found("bokil-figure-2", 20);
    for (const label of ["Δx, spectra", "Δy, coherences"]) {
      // Four standard errors of 2,400 values.
      expect(Math.abs(facts[`${label}, mean`])).toBeLessThan(0.082);
      expect(Math.abs(facts[`${label}, SD`] - 1)).toBeLessThan(0.058);
    }
  });

  test("equal coherences are rejected by chance alone, unequal ones nearly everywhere, with a variance near 1", () => {
    const [equal, unequal] = [3, 4].map((figure) => found(`bokil-figure-${figure}`, 10).facts);
    expect(equal.outsideBand).toBeLessThan(0.09);
    expect(equal.keptByBandwidth).toBeLessThan(0.02);
    expect(unequal.outsideBand).toBeGreaterThan(0.7);
    for (const { meanVariance } of [equal, unequal]) expect(meanVariance).toBeCloseTo(1, 1);
  });
});

describe("Baker", SLOW, () => {
  test("amplitudes have Rayleigh's skew with no signal, and none with a strong one", () => {
    const { facts } = found("baker-figure-1", 20_000);
    expect(facts["d = 0, skewness"]).toBeCloseTo((2 * Math.sqrt(Math.PI) * (Math.PI - 3)) / (4 - Math.PI) ** 1.5, 1);
    expect(Math.abs(facts["d = 4, skewness"])).toBeLessThan(0.1);
  });

  test("T²circ gains much with 4 observations and nothing with 64", () => {
    const [, gains] = found("baker-figure-2", 200).plots;
    expect(Math.max(...curve(gains, "N = 4"))).toBeGreaterThan(0.3);
    expect(Math.max(...curve(gains, "N = 64"))).toBeLessThan(0.05);
  });

  test("elongated scatter makes T²circ liberal, and not T²", () => {
    for (const plot of found("baker-figure-3", 1500).plots) {
      expect(curve(plot, "T²circ").at(-1)).toBeGreaterThan(0.065);
      expect(curve(plot, "T²").at(-1)).toBeLessThan(0.065);
    }
  });

  test("the modified density gives the condition index's threshold, and Edelman's does not", () => {
    const [, plot] = found("baker-figure-4", 2000).plots;
    const [simulated, modified, original] = plot.series.map(({ y }) => y);
    for (const i of [0, 1, 2])
      expect(Math.abs(simulated[i] - modified[i])).toBeLessThan(Math.abs(simulated[i] - original[i]) / 2);
  });

  test("an outlier trips the condition index test only beyond about 3 SD", () => {
    for (const { y } of found("baker-figure-5", 400).plots[0].series) {
      expect(y[2]).toBeLessThan(0.09);
      expect(y[6]).toBeGreaterThan(0.2);
    }
  });
});

test.each(SUITES.map((suite) => [suite.name, suite]))("%s has its results, its plot and its note", (name, suite) => {
  const at = (path) => new URL(`../../../${path}`, import.meta.url);
  const results = JSON.parse(readFileSync(at(`simulations/papers/results/${name}.json`), "utf8"));
  expect(results.replicates).toBe(suite.replicates);
  expect(figureOfFindings(suite, results).vconcat.length).toBeGreaterThan(0);
  expect(existsSync(at(`docs/figures/papers/${name}.svg`))).toBe(true);
  expect(readFileSync(at("docs/papers.md"), "utf8")).toContain(`figures/papers/${name}.svg`);
});

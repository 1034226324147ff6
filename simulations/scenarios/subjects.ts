// Studies of many subjects. Unless a part says otherwise, 20 subjects have Gaussian ready values in 5 cells.
import type { z } from "zod";
import type { peopleModel } from "../generators/people.ts";
import { breaks, EXACT, FEW_DRAWS, LIBERAL, options, sizes } from "./parts.ts";
import { type Part, type Parts, scenariosOf } from "./scenario.ts";

type People = Partial<z.input<typeof peopleModel>>;
const people = (name: string | undefined, subjects: People): Part => ({ name, subjects }) as Part;

const VALUES: Parts = [people(undefined, { levels: [{ n: 20 }], cells: 5 }), FEW_DRAWS, { independentCells: true }];
const SKEWED = people("skewed", { skewed: true });
const OUTLIER = people("an outlying subject", { outliers: 0.05 });
const ASYMMETRIC = breaks("values that scatter symmetrically");

const PAIRED = people("two conditions", { conditions: [{}, {}] });
const UNBALANCED = people("10 against 30 subjects", { levels: [{ n: 10 }, { n: 30 }] });
const WIDER = people("10 subjects with three times the SD of 30", { levels: [{ n: 10, sd: 3 }, { n: 30 }] });
const SCORE = people("a score", { score: {} });
const SKEWED_SCORE = people("a skewed score", { score: { skewed: true } });
const FANNING = people("a score along which the SD doubles in two SDs", { score: { logSdSlope: 0.35 } });
const COVARIATE = people("a covariate", { covariate: {} });

/** Each design as it is, with skewed values, and with an outlying subject. */
const roughened = (...designs: Parts[]): Parts[] => designs.flatMap((own) => [own, [own, SKEWED], [own, OUTLIER]]);

const familyWise = (correction: string): Parts => [
  { name: "family-wise", measure: "family-wise", independentCells: false, request: { resamples: 99 } },
  people(undefined, { cells: 20 }),
  options({ correction }),
];

/** Five bins of signals at 16 Hz, untapered so that they are independent, and subjects who are all alike. */
const signals = (measure: string, sets: People["sets"] = "gain"): Parts => [
  {
    name: measure,
    signals: { sampleRate: 16, continuous: true },
    request: { measure, epochs: { seconds: 1 }, transform: { taper: "rectangular" }, frequencies: [2, 3, 4, 5, 6] },
  },
  people(undefined, { sets, levels: [{ n: 20, sd: 0 }] }),
];
const UNEQUAL = sizes(20, 80);
const VARYING: Part = { name: "power varies between epochs", signals: { logPowerSd: 1, continuous: false } };
/** In each condition anew. */
const differing = (sd: number, mean = 0): Part => people("subjects differ", { levels: [{ n: 20, mean, sd }] });
const BY_GROUP = people("10 subjects with 20 epochs against 10 with 80", {
  levels: [20, 80].map((epochs) => ({ n: 10, sd: 0, epochs })),
});
const ALONG_SCORE = people("20 to 80 epochs along a score", { score: { epochs: [20, 80] } });
const BASELINE: Part = {
  name: "each trial against its own baseline",
  signals: { seconds: 3, epochs: 10 },
  request: { epochs: { seconds: 3 }, transform: { windowSeconds: 1, stepSeconds: 1 }, baseline: { toSeconds: 2 } },
};

const FROM_SIGNALS: Parts[] = [
  [signals("coherence"), UNEQUAL],
  [signals("coherence"), UNEQUAL, options({ equalise: false }), LIBERAL],
  [signals("coherence"), UNEQUAL, VARYING],
  [signals("coherence", "coherency"), sizes(10, 40), differing(0.05, 0.1), SKEWED, OUTLIER],
  [signals("coherence"), BY_GROUP],
  [signals("coherence"), ALONG_SCORE],
  [signals("ppc"), UNEQUAL],
  [signals("ppc"), { name: "against 0", signals: { epochs: 20 } }],
  [signals("wpli"), sizes(10, 40)],
  [signals("amplitude"), sizes(10, 40)],
  [signals("power"), UNEQUAL, VARYING],
  [signals("power"), sizes(10, 40), differing(0.5), SKEWED, OUTLIER],
  [signals("power"), ALONG_SCORE],
  [signals("power"), BASELINE, VARYING],
];

/** `at` is a design with an effect of so many SDs, in about so many subjects. */
function powerCurves(at: (effect: number, n: number) => People): Parts[] {
  const on = (axis: "effect" | "subjects" | "artefactShare", label: string, value: number, own: People): Parts => [
    { name: `power at ${label} ${value}`, hypothesis: "alternative", sweep: { axis, label, value } },
    people(undefined, own),
  ];
  return [
    ...[0.25, 0.5, 1, 2].map(
      (d): Parts => [on("effect", "effect in SDs", d, at(d, 20)), d === 2 ? { expect: "detected" } : {}],
    ),
    ...[6, 10, 20, 40].map((n) => on("subjects", "subjects", n, at(0.8, n))),
    ...[0, 0.05, 0.1, 0.2].map((outliers) =>
      on("artefactShare", "share of outlying subjects", outliers, { ...at(0.8, 20), outliers }),
    ),
  ];
}

const ofMean = (mean: number, n: number): People => ({ levels: [{ n, mean }] });

const ONE_TERM: Parts[] = [
  ...roughened(PAIRED, UNBALANCED, SCORE, SKEWED_SCORE, [UNBALANCED, COVARIATE], [SCORE, COVARIATE]),
  OUTLIER,
  COVARIATE,
  [SKEWED, ASYMMETRIC],
  WIDER,
  [WIDER, OUTLIER],
  [WIDER, COVARIATE],
  [WIDER, SKEWED, ASYMMETRIC],
  FANNING,
  [WIDER, familyWise("max")],
  [UNBALANCED, SKEWED, familyWise("cluster")],
  ...powerCurves(ofMean),
];

const THREE = people("three conditions", { conditions: [{}, {}, {}] });
const NOT_SPHERICAL = people("four conditions, one with four times the SD", { conditions: [{}, {}, {}, { sd: 4 }] });
const THREE_GROUPS = people("6, 10 and 20 subjects", { levels: [{ n: 6 }, { n: 10 }, { n: 20 }] });
const THREE_WIDER = people("6 subjects with three times the SD of 10 and 20", {
  levels: [{ n: 6, sd: 3 }, { n: 10 }, { n: 20 }],
});
const COVERAGE: Part = { name: "coverage", measure: "coverage", column: "estimate", truth: 0 };

export const subjects = [
  ...scenariosOf("subjects/t", VALUES, [
    [{ name: "effects that vary about 0" }, EXACT],
    ...ONE_TERM,
    [PAIRED, SKEWED, familyWise("tfce")],
    [UNBALANCED, SKEWED, options({ pMethod: "asymptotic" }), ASYMMETRIC],
    ...FROM_SIGNALS,
  ]),
  ...scenariosOf("subjects/rank", VALUES, [
    {},
    ...ONE_TERM,
    [signals("coherence"), UNEQUAL],
    [signals("power"), BY_GROUP],
  ]),
  ...scenariosOf("subjects/anova", VALUES, [
    ...roughened(THREE, THREE_GROUPS, [THREE, UNBALANCED]),
    NOT_SPHERICAL,
    [NOT_SPHERICAL, WIDER],
    THREE_WIDER,
    [THREE_GROUPS, COVARIATE],
    [THREE_WIDER, familyWise("max")],
    [THREE, SKEWED, familyWise("max")],
    ...powerCurves((mean, n) => ({ levels: [{ n }], conditions: [{ mean }, {}, {}] })),
  ]),
  ...scenariosOf("subjects/estimate", [VALUES, COVERAGE], [{}, [PAIRED, SKEWED], WIDER, [SCORE, COVARIATE]]),
];

// Which of an answer's columns show the effect, and where its phase means something.
import { type Answer, alphaOf, type Columns, column, groupLabel, unitOf } from "./answer.ts";

export interface Curve {
  label: string;
  values: Float64Array;
  lower?: Float64Array;
  upper?: Float64Array;
  /** Its index, if it is one of several groups. */
  group?: number;
}

export interface Effect {
  /** Its column. */
  name: string;
  subject: string;
  title: string;
  isLog?: boolean;
  /** Whether 0 is no effect, and it can go either way. */
  isSigned?: boolean;
  /** Whether the test asks about something else. */
  isBesideTest?: boolean;
  curves: Curve[];
  /** What the curves are judged against. */
  reference?: Curve;
}

/** The first of these that an answer has is drawn. */
const QUANTITIES = [
  { name: "estimate", subject: "Effect across subjects", title: "Estimate", isSigned: true },
  { name: "changeDb", subject: "Change of power", title: "Change from baseline (dB)", isSigned: true },
  { name: "power", subject: "Power", title: "Power (units²/Hz)", isLog: true },
  { name: "magnitude", subject: "Coherence", title: "Coherence |C|" },
  { name: "ppc1", subject: "Spike-field locking", title: "Pairwise phase consistency" },
  { name: "plv", subject: "Phase", title: "Phase-locking value", isBesideTest: true },
  { name: "conditionIndex", subject: "Elongation of the scatter", title: "Condition index" },
  { name: "amplitude", subject: "Phase-locked response", title: "Amplitude (units)" },
  { name: "effectSize", subject: "Effect size", title: "Effect size" },
];

const REFERENCES = { background: "Background", noiseAmplitude: "Neighbouring bins" };

interface Holder extends Pick<Curve, "label" | "group"> {
  columns: Columns;
}

/** The answer's own column if it has one, and each group's if there are several. */
function holdersOf(answer: Answer, name: string): Holder[] {
  const has = (columns: Columns): boolean =>
    Array.isArray(columns[name]) && columns[name].flat(2).some((value) => value !== null);
  const groups = (answer.groups ?? []).map((columns, group) => ({ columns, group, label: groupLabel(answer, group) }));
  const several = groups.length > 1 ? groups.filter(({ columns }) => has(columns)) : [];
  const single = [answer, ...(groups.length === 1 ? [groups[0].columns] : [])].find(has);
  return [...several, ...(single ? [{ columns: single, label: several.length > 0 ? "Pooled" : "Estimate" }] : [])];
}

function curveOf(answer: Answer, name: string, { columns, ...identity }: Holder): Curve {
  const [values, lower, upper] = ["", "Lower", "Upper"].map((end) => column(answer, name + end, columns));
  return { ...identity, values: values as Float64Array, lower, upper };
}

export function effectOf(answer: Answer): Effect | undefined {
  const untested = answer.p
    ? []
    : Object.keys(answer).filter((name) => !["frequencies", "times", "n", "leftOut"].includes(name));
  const others = untested
    .filter((name) => Array.isArray(answer[name]) && answer[name].flat(2).some((value) => typeof value === "number"))
    .map((name) => ({ name, subject: name, title: name }));
  for (const { name, ...quantity } of [...QUANTITIES, ...others]) {
    const holders = holdersOf(answer, name);
    // Beside the groups' changes, the answer's own is their difference.
    const drawn =
      name === "changeDb" && holders.length > 1 ? holders.filter(({ group }) => group !== undefined) : holders;
    const curves = drawn.map((holder) => curveOf(answer, name, holder));
    if (curves.length === 0) continue;
    const [reference] = Object.entries(REFERENCES).flatMap(([field, label]) => {
      const values = column(answer, field);
      return values ? [{ label, values }] : [];
    });
    const title = quantity.title.replace("units", () => unitOf(answer));
    // Groups can differ in phase with the same amplitude.
    return { isBesideTest: name === "amplitude" && curves.length > 1, ...quantity, name, title, curves, reference };
  }
  return undefined;
}

/** 1 where there is a phase to speak of, by the best evidence that the answer holds. */
function coherentCells(answer: Answer, { columns, group }: Holder, { lower, upper }: Curve): Float64Array | undefined {
  const coherent = column(answer, "coherent", columns);
  if (coherent) return coherent;
  if (lower && upper) return lower.map((end, cell) => +(upper[cell] - end < 2 * Math.PI - 1e-9));
  const magnitude = column(answer, "magnitude", columns);
  if (!magnitude) return undefined;
  if (group === undefined && answer.significant) return column(answer, "significant");
  // A difference between groups says nothing of coherence in either. This count errs low for overlapping epochs.
  const { epochs, transform } = answer.settings as { epochs?: { overlap?: number }; transform?: { tapers?: number } };
  const count = (answer.n?.[group ?? 0] ?? 1) * (1 - (epochs?.overlap ?? 0)) * (transform?.tapers ?? 1);
  return magnitude.map((value) => +((1 - value ** 2) ** (count - 1) <= alphaOf(answer)));
}

/** Phase, with gaps where there is no coherence. Nothing, if that is everywhere. */
export function phasesOf(answer: Answer): Curve[] {
  const holders = holdersOf(answer, "phase");
  const own = holders.filter(({ group }) => group === undefined);
  const curves = (own.length > 0 ? own : holders).flatMap((holder) => {
    const curve = curveOf(answer, "phase", holder);
    const coherent = coherentCells(answer, holder, curve);
    if (!coherent) return [];
    const [values, lower, upper] = [curve.values, curve.lower, curve.upper].map((list) =>
      list?.map((value, cell) => (coherent[cell] === 1 ? value : Number.NaN)),
    );
    return [{ ...curve, values: values as Float64Array, lower, upper }];
  });
  return curves.some(({ values }) => values.some(Number.isFinite)) ? curves : [];
}

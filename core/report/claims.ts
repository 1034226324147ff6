// What each family of tests on epochs claims, and in what its effect is measured.
import { joined, rounded } from "./place.ts";
import type { Amount, Finding, Story } from "./sentence.ts";

export interface Design {
  /** One for each group. */
  labels: readonly string[];
  /** Whether the test says which way its effect goes, and which way was asked about. */
  isDirectional: boolean;
  alternative: string;
  hasBaseline: boolean;
  /** How many further signals were removed from x and y, or helped to predict y. */
  given: number;
  keepsGiven: boolean;
  expectedPhase?: number;
  /** Of x. */
  unit?: string;
}

export type Claims = Pick<Story, "measure" | "claim" | "amount"> & {
  /** Whether a region's peak is where that amount is largest, and not where p is smallest. */
  peaksBySize?: boolean;
};

type Sides = Pick<Design, "isDirectional" | "alternative">;

type Directions = readonly [up: string, down: string];

/** That something is there at all. */
const presence: Story["claim"] = (quantity, sign) => `${quantity} was ${sign ? "" : "not "}significant`;

function comparison({ isDirectional, alternative }: Sides, [up, down]: Directions, differing: string): Story["claim"] {
  return (quantity, sign) => {
    if (sign !== 0) return `${quantity} ${isDirectional ? `was ${sign > 0 ? up : down}` : `differed ${differing}`}`;
    if (alternative === "two-sided") return `${quantity} did not differ significantly ${differing}`;
    return `${quantity} was not significantly ${alternative === "greater" ? up : down}`;
  };
}

export const against = (design: Sides, level: string, [up, down]: Directions = ["above", "below"]): Story["claim"] =>
  comparison(design, [`${up} ${level}`, `${down} ${level}`], `from ${level}`);

export function between(
  design: Sides & Pick<Design, "labels">,
  [up, down]: Directions = ["higher", "lower"],
): Story["claim"] {
  const which = `for ${design.labels[0]} than for ${design.labels[1]}`;
  return comparison(design, [`${up} ${which}`, `${down} ${which}`], `between ${joined(design.labels)}`);
}

const sized =
  (own: Partial<Amount>) =>
  ({ size }: Finding): Amount | undefined =>
    size && { ...size, ...own };

/** The first group's less the second's. A test with no direction leaves it to this to say which is the higher. */
function difference({ isDirectional, labels }: Design, name: string, unit?: string): Story["amount"] {
  return ({ size }) => {
    if (!size || isDirectional) return size && { ...size, unit: unit ?? `in ${name}` };
    const sign = size.estimate < 0 ? -1 : 1;
    const [estimate, lower, upper] = [size.estimate, size.lower, size.upper].map((value) => sign * Number(value));
    return { estimate, lower, upper, unit, words: `${name} higher for ${labels[sign > 0 ? 0 : 1]} by` };
  };
}

/** The test's own interval, or else the column alone. */
const level =
  (column: string, own: Partial<Amount>) =>
  ({ size, values }: Finding): Amount => ({ ...(size ?? { estimate: Number(values[column]) }), ...own });

const FAMILIES: Record<string, (design: Design) => Claims> = {
  power: (design) => ({
    measure: "power",
    claim: against(design, "the background"),
    amount: ({ size, values }) => ({
      ...(size ?? { estimate: 10 * Math.log10(Number(values.power) / Number(values.background)) }),
      unit: "dB",
    }),
    peaksBySize: true,
  }),
  "power-difference": (design) =>
    design.labels.length === 1
      ? { measure: "power", claim: against(design, "its baseline"), amount: sized({ unit: "dB" }), peaksBySize: true }
      : {
          measure: design.hasBaseline ? "the change in power from baseline" : "power",
          claim: between(design),
          // A figure and `powerRatio` give the ratio of the mean powers, which is another number of decibels.
          amount: difference(design, "power", design.hasBaseline ? "dB" : "dB in mean log power"),
          peaksBySize: true,
        },
  coherence: ({ given, keepsGiven, labels }) => ({
    measure: `${given > 0 ? (keepsGiven ? "multiple " : "partial ") : labels.length > 1 ? "pooled " : ""}coherence`,
    claim: presence,
    amount: level("magnitude", { words: "|C| =" }),
  }),
  "coherence-difference": (design) => ({
    measure: design.isDirectional ? "coherence" : "the strength or phase of coherence",
    claim: between(design),
    amount: difference(design, "|C|"),
  }),
  phase: (design) => ({
    measure: "the phase",
    claim: against(design, `${rounded(design.expectedPhase ?? 0, 3)} rad`, ["ahead of", "behind"]),
    amount: level("phase", { words: "a mean of", unit: "rad" }),
  }),
  "phase-difference": (design) => ({
    measure: "the phase",
    claim: between(design, ["further ahead", "further behind"]),
    amount: difference(design, "the phase", "rad"),
  }),
  "steady-state": (design) => ({
    measure: "the phase-locked response",
    claim: design.labels.length > 1 ? between(design) : presence,
    amount:
      design.labels.length > 1
        ? difference(design, "the amplitude", design.unit)
        : level("amplitude", { words: "an amplitude of", unit: design.unit }),
  }),
};

/** A test with a measure of its own, or of a family with no entry here, gives no amount. */
export function claimsOf(family: string, design: Design, measure?: string): Claims {
  const usual = measure === undefined ? FAMILIES[family]?.(design) : undefined;
  const claim = family.endsWith("-difference") ? between(design) : presence;
  return usual ?? { measure: measure ?? "the effect", claim, amount: () => undefined };
}

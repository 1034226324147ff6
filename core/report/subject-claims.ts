// What a test across subjects claims, and how its design is told in a paper's Methods.
import { against, between, type Claims, type Design } from "./claims.ts";
import { joined } from "./place.ts";

export interface DescribedStudy {
  measure: { name: string; unit?: string };
  hasBaseline: boolean;
  conditions: string[];
  effect?: { name: string; levels?: string[] };
  covariates: string[];
  n: number[];
  isEqualised: boolean;
}

type Sides = Pick<Design, "isDirectional" | "alternative">;

function claimOf({ effect, conditions, hasBaseline }: DescribedStudy, sides: Sides): Claims["claim"] {
  if (!effect)
    return conditions.length > 1
      ? between({ ...sides, labels: conditions })
      : against(sides, hasBaseline ? "its baseline" : "0");
  const { name, levels } = effect;
  return (quantity, sign) => {
    if (!levels)
      return `${quantity} ${sign === 0 ? "was not significantly related to" : sign > 0 ? "rose with" : "fell with"} ${name}`;
    if (sign === 0 || !sides.isDirectional)
      return `${quantity} ${sign ? "differed" : "did not differ significantly"} by ${name} (${joined(levels)})`;
    return `${quantity} was ${sign > 0 ? "higher" : "lower"} where ${name} is ${levels[0]} than where it is ${levels[1]}`;
  };
}

export function subjectClaims(study: DescribedStudy, sides: Sides): Claims & { remarks: (string | false)[] } {
  const { measure, conditions, effect, hasBaseline, covariates, n, isEqualised } = study;
  const name = hasBaseline && conditions.length === 1 && !effect ? "power" : measure.name;
  const claim = claimOf(study, sides);
  const within = (quantity: string): string => {
    if (!effect || conditions.length < 2) return quantity;
    return conditions.length === 2
      ? `the difference in ${quantity}, ${conditions.join(" minus ")},`
      : `the pattern of ${quantity} across ${joined(conditions)}`;
  };
  const unit = [measure.unit, effect && !effect.levels && `for each unit of ${effect.name}`].filter(Boolean).join(" ");
  return {
    measure: /^(change|value|weighted)/.test(name) ? `the ${name}` : name,
    claim: (quantity, sign) => claim(within(quantity), sign),
    amount({ values }) {
      const [estimate, lower, upper] = ["", "Lower", "Upper"].map((end) =>
        Number(values[`estimate${end}`] ?? Number.NaN),
      );
      return { estimate, lower, upper, unit };
    },
    remarks: [
      `${joined(n.map(String))} subjects`,
      covariates.length > 0 && `allowing for ${joined(covariates)}`,
      isEqualised && "equal numbers of epochs",
    ],
  };
}

export function subjectDesign(
  { measure, conditions, effect, covariates, n, isEqualised }: DescribedStudy,
  excluded: number,
): string {
  const each = conditions.length > 1 ? ` in each condition (${joined(conditions)})` : "";
  const counts = effect?.levels
    ? joined(n.map((size, g) => `${size} where ${effect.name} is ${effect.levels?.[g]}`))
    : `${n[0]} in all`;
  return [
    measure.name !== "value" &&
      `Each subject's ${measure.name}${measure.unit ? ` (${measure.unit})` : ""} was worked out from their own epochs${each}.`,
    isEqualised && "Values were averaged over subsets with equal numbers of epochs.",
    `The subjects were the units of inference: ${counts}${excluded > 0 ? `, after leaving out ${excluded}` : ""}.`,
    conditions.length === 2 && `The value tested was ${conditions.join(" minus ")}.`,
    effect && `The effect of ${effect.name} was tested.`,
    covariates.length > 0 &&
      `The model allowed for ${joined(covariates)}, and any permutation was Freedman and Lane's (Winkler et al. 2014).`,
  ]
    .filter(Boolean)
    .join(" ");
}

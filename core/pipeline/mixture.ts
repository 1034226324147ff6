// Empirical Bayes as an answer gives it, for a list of tests or as the correction of a map.
import type { z } from "zod";
import { SpecstatError } from "../errors.ts";
import type { mixture } from "./schema/answer.ts";

/** With 200 tests the share of nulls has a standard error of 0.07. A fitted null is too uncertain below 1,000. */
export const LEAST_TESTS = { theoretical: 200, empirical: 1000 };

export const mixtureOf = ({ nullShare, power }: { nullShare: number; power: number }): z.infer<typeof mixture> => ({
  nullShare,
  power: Number.isFinite(power) ? power : null,
});

export function checkEnoughTests(tests: number, nullKind: keyof typeof LEAST_TESTS, field: string): void {
  if (tests >= LEAST_TESTS[nullKind]) return;
  const instead =
    tests >= LEAST_TESTS.theoretical
      ? 'Set null to "theoretical".'
      : field === "correction"
        ? 'Use the correction "bh".'
        : "Use p-values/adjust.";
  const detail = `Empirical Bayes learns from the tests themselves, and needs at least ${LEAST_TESTS[nullKind]} to fit ${nullKind === "empirical" ? "their null distribution" : "the share that are null"}; there ${tests === 1 ? "is" : "are"} ${tests}. ${instead}`;
  throw new SpecstatError("too-few-tests", field, detail);
}

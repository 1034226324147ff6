// A test of epochs in words.
import { claimsOf } from "../report/claims.ts";
import { groupNames, signalNames, unitText } from "../report/names.ts";
import { joined } from "../report/place.ts";
import { type Story, sentence } from "../report/sentence.ts";
import type { Analysis } from "./analysis.ts";
import { findingsIn, type Judged } from "./findings.ts";
import type { Input } from "./input.ts";

type Told = Pick<Story, "wording" | "source" | "settings" | "draws" | "smallestP"> & {
  id: string;
  input?: Input;
  isDirectional?: boolean;
  /** The parsed request. */
  request: Record<string, unknown>;
  remark?: string | false;
};

/** The answer's `sentence` and `testName`. */
export function wordsFor(analysis: Analysis, judged: Judged, told: Told): { sentence: string; testName: string } {
  const { axes, groups, paired, unit } = analysis;
  const { id, input, request, isDirectional = false, settings } = told;
  const values = judged.sheet.at(judged.tests.sign.findIndex((sign) => !Number.isNaN(sign)));
  const { name, measure } = told.wording(values);
  const given = Math.max(0, ...groups.map(({ signals }) => signals.length - 2));
  const design = {
    labels: groupNames(
      request,
      groups.map(({ label }) => label),
    ),
    isDirectional,
    alternative: settings.alternative,
    hasBaseline: request.baseline !== undefined,
    given,
    keepsGiven: Boolean(input?.keepsGiven),
    expectedPhase: request.expectedPhase as number | undefined,
    unit: unitText(unit),
  };
  const claims = claimsOf(id.split("/")[0], design, measure);
  const found = findingsIn(judged, axes, { ...claims, adjacency: request.adjacency as number[][] | undefined });
  const n = (found.tested === 1 && (values.kept as number[] | undefined)) || groups.map((group) => group.n);
  const noun = axes.ready ? "observation" : "epoch";
  const remarks = [
    paired ? `${n[0]} paired ${noun}s` : `${joined(n.map(String))} ${noun}${n.join() === "1" ? "" : "s"}`,
    found.tested > 1 && "kept" in values && "less any outliers",
    given > 0 && `${input?.keepsGiven ? "with" : "given"} ${given} other ${given > 1 ? "signals" : "signal"}`,
    told.remark,
  ];
  return {
    sentence: sentence({ ...told, ...found, ...claims, values, signals: signalNames(request), remarks }),
    testName: name,
  };
}

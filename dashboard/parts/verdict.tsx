import type { VNode } from "preact";
import type { CalibrationVerdict as Verdict } from "../../simulations/calibrate/schema.ts";

/** A shape for each, so that colour is never the only sign. */
export const VERDICT_SIGNS: Record<Verdict, string> = {
  calibrated: "●",
  conservative: "▽",
  liberal: "▲",
  unknown: "?",
};

export function VerdictBadge({ verdict }: { verdict: Verdict }): VNode {
  return (
    <span class={`badge ${verdict}`}>
      <span aria-hidden="true">{VERDICT_SIGNS[verdict]}</span> {verdict}
    </span>
  );
}

import type { VNode } from "preact";
import type { Verdict } from "../../simulations/harness/verdict.ts";

/** A shape for each, so that colour is never the only sign. */
export const VERDICT_SIGNS: Record<Verdict, string> = { calibrated: "●", conservative: "▽", liberal: "▲" };

export function VerdictBadge({ verdict }: { verdict: Verdict }): VNode {
  return (
    <span class={`badge ${verdict}`}>
      <span aria-hidden="true">{VERDICT_SIGNS[verdict]}</span> {verdict}
    </span>
  );
}

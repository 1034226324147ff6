import type { VNode } from "preact";
import type { CalibrateAnswer } from "../../simulations/calibrate/schema.ts";
import { VerdictBadge } from "../parts/verdict.tsx";
import { percent, percentRange } from "../wording.ts";
import type { Outcome } from "./outcome.ts";
import { OutcomeView } from "./outcome-view.tsx";

function Rate({ title, of }: { title: string; of: CalibrateAnswer["anySignificant"] }): VNode {
  return (
    <div>
      <dt>{title}</dt>
      <dd>
        <strong>{percent(of.rejectionRate)}</strong> {of.verdict && <VerdictBadge verdict={of.verdict} />}
        <p class="hint">95% interval {percentRange(of.interval)}</p>
      </dd>
    </div>
  );
}

export function Calibration({ outcome }: { outcome: Outcome<CalibrateAnswer> }): VNode {
  const { answer } = outcome;
  return (
    <OutcomeView title="Calibration" outcome={outcome}>
      <dl class="rates">
        <Rate title="False positives in a cell" of={answer} />
        <Rate title="In any cell, corrected" of={answer.anySignificant} />
      </dl>
      <p class="hint">{answer.surrogate}</p>
    </OutcomeView>
  );
}

// An outcome, and the checks and next steps that start from it.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CalibrateAnswer } from "../../simulations/calibrate/schema.ts";
import { type Family, findMethod, type MethodInfo } from "../catalogue.ts";
import { adaptedTo } from "../form/form.ts";
import { Progress } from "../parts/notices.tsx";
import { Reveal } from "../parts/reveal.tsx";
import { type Task, useTask } from "../use-task.ts";
import { count, counted } from "../wording.ts";
import { AllPairs } from "./all-pairs.tsx";
import { Calibration } from "./calibration.tsx";
import { Code } from "./code.tsx";
import type { Example } from "./example.ts";
import { agreement, analyse, calibrate, type Outcome } from "./outcome.ts";
import { OutcomeView } from "./outcome-view.tsx";

interface Props {
  outcome: Outcome;
  families: Family[];
  channels: number;
  example?: Example;
}

function Agreement({ outcome, rival }: { outcome: Outcome; rival: Outcome }): VNode {
  const { both, onlyFirst, onlySecond } = agreement(outcome.answer, rival.answer);
  return (
    <p role="status">
      Significant in both tests: <strong>{counted(both, "cell")}</strong>. In the first only:{" "}
      <strong>{count(onlyFirst)}</strong>. In the parametric test only: <strong>{count(onlySecond)}</strong>.
    </p>
  );
}

function Calibrating({ task }: { task: Task<Outcome<CalibrateAnswer>> }): VNode | null {
  if (!task.busy && !task.problem && !task.value) return null;
  return (
    <Reveal key={task.busy}>
      <Progress task={task} doing="Testing copies of the data in which the effect is destroyed" />
      {task.value && <Calibration outcome={task.value} />}
    </Reveal>
  );
}

export function Results({ outcome, families, channels, example }: Props): VNode {
  const { method } = outcome;
  const { payload } = outcome.call;
  const comparison = useTask<Outcome>();
  const calibrations = [useTask<Outcome<CalibrateAnswer>>(), useTask<Outcome<CalibrateAnswer>>()];
  const [isPairing, setPairing] = useState(false);
  const [isComparing, setComparing] = useState(false);
  const [counterpart, rival] = [
    findMethod(families, method.parametricCounterpart),
    isComparing ? comparison.value : undefined,
  ];

  function compare(other: MethodInfo): void {
    setComparing(!isComparing || Boolean(comparison.problem));
    if (comparison.value || comparison.busy) return;
    comparison.start((signal) => analyse(other, { ...payload, json: adaptedTo(other, payload.json) }, signal));
  }

  function calibrateShown(): void {
    for (const [i, shown] of (rival ? [outcome, rival] : [outcome]).entries()) {
      if (!calibrations[i].value && !calibrations[i].busy) calibrations[i].start((signal) => calibrate(shown, signal));
    }
  }

  return (
    <Reveal>
      <div class="actions">
        {counterpart && (
          <button type="button" aria-pressed={Boolean(rival)} onClick={() => compare(counterpart)}>
            Compare with the parametric test
          </button>
        )}
        {method.kind === "test" && method.groups && (
          <button type="button" onClick={calibrateShown}>
            {rival ? "Calibrate both on these data" : "Calibrate on these data"}
          </button>
        )}
        {"x" in payload.json && "y" in payload.json && channels > 2 && (
          <button type="button" aria-expanded={isPairing} onClick={() => setPairing(!isPairing)}>
            All pairs of channels…
          </button>
        )}
        <Progress task={comparison} doing="Comparing" />
      </div>
      {isPairing && <AllPairs outcome={outcome} channels={channels} />}
      {rival && <Agreement outcome={outcome} rival={rival} />}
      <div class="outcomes">
        <OutcomeView title="Result" outcome={outcome} />
        {rival && <OutcomeView title="Parametric test" outcome={rival} />}
      </div>
      <div class="outcomes">
        <Calibrating task={calibrations[0]} />
        {rival && <Calibrating task={calibrations[1]} />}
      </div>
      <Code outcome={outcome} example={example} />
    </Reveal>
  );
}

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Family, familyId, isSteadyState, type MethodInfo } from "../catalogue.ts";
import { layoutOf } from "../form/coefficients.ts";
import { type Edits, fieldAtFault, fieldsOf } from "../form/field.ts";
import { formOf, payloadOf, withoutTestSettings } from "../form/form.ts";
import { signalsIn } from "../form/signals.ts";
import { Failure, Progress } from "../parts/notices.tsx";
import { useTask } from "../use-task.ts";
import { DataStep } from "./data-step.tsx";
import { EXAMPLE_EDITS, EXAMPLE_FAMILY, EXAMPLE_NAME, fetchExample } from "./example.ts";
import { DropArea } from "./file-choice.tsx";
import { analyse, type Outcome } from "./outcome.ts";
import { QuestionStep } from "./question-step.tsx";
import { Results } from "./results.tsx";
import { SettingsStep } from "./settings-step.tsx";
import { type Origin, useSources } from "./use-sources.ts";

function Introduction({ hasData, isExample }: { hasData: boolean; isExample: boolean }): VNode {
  return (
    <div class="introduction">
      <p class="lead">Is this oscillation, or this coupling between two signals, real? Did it change?</p>
      <p>
        {hasData
          ? "Choose a question, check the settings and press Analyse."
          : "Start with a recording or the example."}{" "}
        You get a figure, a sentence for your paper, and a warning of anything that could mislead.
      </p>
      {isExample && (
        <p>
          The example is simulated. The motor cortex (C3) shares a beta rhythm with a hand muscle (FDI) during each
          grip, and now and then a movement disturbs both.
        </p>
      )}
    </div>
  );
}

export function AnalysePage({ families }: { families: Family[] }): VNode {
  const offered = families.filter(({ methods }) => methods[0].groups !== null);
  const recommended = offered.map(({ methods }) => methods[0]);
  const [method, setMethod] = useState(recommended[0]);
  const [edits, setEdits] = useState<Edits>({});
  const [wasExample, setExample] = useState(false);
  const [sources, run] = [useSources(), useTask<Outcome>()];
  const [source] = sources.list;
  const isExample = wasExample && source?.name === EXAMPLE_NAME;

  const situation = { method, sources: sources.list, edits };
  const form = source && formOf(situation);
  const payload = form && payloadOf(form, situation, sources.reading);
  const atFault = form && fieldAtFault(fieldsOf(form.sections), run.problem?.field);
  const outcome = source && run.value;
  const isStale =
    outcome &&
    (outcome.method.id !== method.id || JSON.stringify(outcome.call.payload.json) !== JSON.stringify(payload.json));

  useEffect(() => {
    run.clear();
    if (source && layoutOf(source) && !isSteadyState(method)) setMethod(recommended.find(isSteadyState) ?? method);
  }, [sources.list]);

  function open(origin?: Origin): void {
    sources.open(origin ? async () => origin : fetchExample);
    setExample(!origin);
    setEdits(origin ? {} : EXAMPLE_EDITS);
    if (!origin) setMethod(recommended.find(({ id }) => familyId(id) === EXAMPLE_FAMILY) ?? method);
  }

  function choose(next: MethodInfo): void {
    if (form && familyId(next.id) !== familyId(method.id)) setEdits(withoutTestSettings(form, edits));
    if (run.problem) run.clear();
    setMethod(next);
  }

  function edit(path: string, text: string): void {
    setEdits((earlier) => ({ ...earlier, [path]: text }));
  }

  function submit(event: Event): void {
    event.preventDefault();
    if (payload) run.start((signal) => analyse(method, payload, signal));
  }

  return (
    <DropArea onFiles={open}>
      <h1 class="unseen">Analyse</h1>
      <div class="stack">
        <DataStep sources={sources} method={method} isExample={isExample} onOpen={open} onExample={() => open()} />
        <form class="stack" onSubmit={submit}>
          <QuestionStep families={offered} method={method} onChoose={choose} />
          {form && (
            <SettingsStep form={form} method={method} binding={{ edits, edit, problem: run.problem, atFault }} />
          )}
          {form && (
            <div class="run">
              {!atFault && <Failure problem={run.problem} />}
              <button type="submit" class="primary">
                {run.busy ? "Analysing…" : "Analyse"}
              </button>
            </div>
          )}
        </form>
      </div>
      <div class="stack">
        {run.busy && <Progress task={run} doing="Analysing" />}
        {!run.busy && !outcome && <Introduction hasData={Boolean(source)} isExample={isExample} />}
        {isStale && (
          <p class="notice" role="status">
            The settings have changed since this result. Press Analyse to bring it up to date.
          </p>
        )}
        {outcome && (
          <Results outcome={outcome} families={families} channels={signalsIn(source).length} isExample={isExample} />
        )}
      </div>
    </DropArea>
  );
}

import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Family, familyId, findMethod, isSteadyState, type MethodInfo } from "../catalogue.ts";
import { layoutOf } from "../form/coefficients.ts";
import { type Edits, fieldAtFault, fieldsOf } from "../form/field.ts";
import { formOf, payloadOf, unchosen, withoutTestSettings } from "../form/form.ts";
import { signalsIn } from "../form/situation.ts";
import { Failure, Progress } from "../parts/notices.tsx";
import { useTask } from "../use-task.ts";
import { AsJob } from "./as-job.tsx";
import { DataStep } from "./data-step.tsx";
import { type Example, fetchExample } from "./example.ts";
import { DropArea } from "./file-choice.tsx";
import { analyse, type Outcome } from "./outcome.ts";
import { QuestionStep } from "./question-step.tsx";
import { Results } from "./results.tsx";
import { SettingsStep } from "./settings-step.tsx";
import { type Origin, useSources } from "./use-sources.ts";

function Introduction({ hasData, example }: { hasData: boolean; example?: Example }): VNode {
  return (
    <div class="introduction">
      <p class="lead">Is this oscillation, or this coupling between two signals, real? Did it change?</p>
      <p>
        {hasData ? "Choose a question, check the settings and press Analyse." : "Start with a recording or an example."}{" "}
        You get a figure, a sentence for your paper, and a warning of anything that could mislead.
      </p>
      {example && <p>The example is simulated. {example.about}</p>}
    </div>
  );
}

export function AnalysePage({ families }: { families: Family[] }): VNode {
  const offered = families.filter(({ methods }) => methods[0].groups !== null);
  const recommended = offered.map(({ methods }) => methods[0]);
  const [method, setMethod] = useState(recommended[0]);
  const [edits, setEdits] = useState<Edits>({});
  const [opened, setExample] = useState<Example | undefined>(undefined);
  const [sources, run] = [useSources(), useTask<Outcome>()];
  const [source] = sources.list;
  const example = source?.name === opened?.file ? opened : undefined;

  const situation = { method, sources: sources.list, edits };
  const form = source && formOf(situation);
  const payload = form && payloadOf(form, situation, sources.reading);
  const atFault = form && fieldAtFault(fieldsOf(form.sections), run.problem?.field);
  const outcome = source && run.value;
  // The same request is computed once, however often Analyse is pressed.
  const [wanted, asked] = [JSON.stringify([method.id, payload?.json]), useRef("")];
  const isStale = outcome && asked.current !== wanted;

  useEffect(() => {
    run.clear();
    if (source && layoutOf(source) && !isSteadyState(method)) setMethod(recommended.find(isSteadyState) ?? method);
  }, [sources.list]);

  function open(origin: Origin): void {
    sources.open(async () => origin);
    setExample(undefined);
    setEdits({});
  }

  function openExample(chosen: Example): void {
    sources.open((signal) => fetchExample(chosen, signal));
    setExample(chosen);
    setEdits(chosen.edits);
    setMethod(findMethod(families, chosen.method) ?? method);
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
    if (!payload || (outcome && !isStale) || (run.busy && asked.current === wanted)) return;
    asked.current = wanted;
    const missing = unchosen(form, edits);
    run.start((signal) => (missing ? Promise.reject(missing) : analyse(method, payload, signal)));
  }

  return (
    <DropArea onFiles={open}>
      <h1 class="unseen">Analyse</h1>
      <div class="stack">
        <DataStep sources={sources} method={method} example={example} onOpen={open} onExample={openExample} />
        <form class="stack" onSubmit={submit}>
          <QuestionStep families={offered} method={method} onChoose={choose} />
          {form && (
            <SettingsStep form={form} method={method} binding={{ edits, edit, problem: run.problem, atFault }} />
          )}
          {form && (
            <div class="run">
              {!atFault && <Failure problem={run.problem} />}
              {run.problem?.code === "too-large" && <AsJob method={method} payload={payload} />}
              <button type="submit" class="primary">
                {run.busy ? "Analysing…" : "Analyse"}
              </button>
            </div>
          )}
        </form>
      </div>
      <div class="stack">
        {run.busy && <Progress task={run} doing="Analysing" />}
        {!run.busy && !outcome && <Introduction hasData={Boolean(source)} example={example} />}
        {isStale && (
          <p class="notice" role="status">
            The settings have changed since this result. Press Analyse to bring it up to date.
          </p>
        )}
        {outcome && (
          <Results outcome={outcome} families={families} channels={signalsIn(source).length} example={example} />
        )}
      </div>
    </DropArea>
  );
}

// One method's results: a QQ plot for each scenario, and its power curves.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { fetchJson } from "../api.ts";
import { familyId, type MethodInfo } from "../catalogue.ts";
import { Figure, Picture } from "../parts/figure.tsx";
import { Progress } from "../parts/notices.tsx";
import { Prose } from "../parts/prose.tsx";
import { Scroller } from "../parts/scroller.tsx";
import { VerdictBadge } from "../parts/verdict.tsx";
import { useLoaded } from "../use-task.ts";
import { count, percent, percentRange } from "../wording.ts";
import { curvesOf, isJudged, isOnSameData, type Judged, type Validation } from "./results.ts";

const COUNTED: Record<Judged["measure"], string> = {
  cell: "of tests gave a false positive",
  "family-wise": "of data sets had a false positive after the correction",
  "false-discovery": "of discoveries were false",
  coverage: "of intervals missed the truth",
};

async function fetchResults(ids: string[], signal: AbortSignal): Promise<Validation> {
  const all = await Promise.all(ids.map((id) => fetchJson<Validation>({ path: `/v1/validation/${id}` }, signal)));
  return { ...all[0], results: all.flatMap(({ results }) => results) };
}

function Scenario(props: { method: MethodInfo; result: Judged; validation: Validation }): VNode {
  const { method, result, validation } = props;
  const { scenario, rejectionRate, interval, replicates, alpha, breaks, quantiles } = result;
  // The band is drawn for one number of replicates.
  const alike = validation.results.filter(
    (other) => isOnSameData(other, result) && other.quantiles && other.replicates === replicates,
  );
  const plot = useLoaded(
    async () => quantiles && (await import("./figures.ts")).qqPlot(alike, validation.quantileLevels),
    [result],
  );
  const warnings = Object.entries(result.warnings).map(([code, share]) => `${code} in ${percent(share)}`);
  return (
    <>
      <p role="status">
        <VerdictBadge verdict={result.verdict} /> <strong>{percent(rejectionRate)}</strong> {COUNTED[result.measure]},
        for a nominal {percent(alpha)} (95% interval {percentRange(interval)}; {count(replicates)} replicates).
      </p>
      {breaks && (
        <p class="notice">
          These data break an assumption:{" "}
          <Prose text={method.assumptions.find((text) => text.includes(breaks)) ?? breaks} />.
        </p>
      )}
      {warnings.length > 0 && <p class="hint">Warnings given: {warnings.join(", ")} of data sets.</p>}
      <Figure task={plot} description={`QQ plot of p in the scenario ${scenario}`} />
      {!quantiles && <p class="hint">This scenario counts no p-values, so it has no QQ plot.</p>}
      <details>
        <summary>What was simulated</summary>
        <Scroller label="The experiment" class="code short">
          <pre>{JSON.stringify(result.experiment, null, 2)}</pre>
        </Scroller>
      </details>
    </>
  );
}

function Scenarios({ method, scenario, validation }: Props & { validation: Validation }): VNode {
  const own = validation.results.filter(isJudged).filter((result) => result.method === method.id);
  const [chosen, setChosen] = useState(own.find((result) => result.scenario === scenario) ?? own[0]);
  if (!chosen) return <p class="card">No scenario measures an error rate of this method.</p>;
  return (
    <section class="card" aria-label="False positives">
      <h2>With no true effect</h2>
      <div class="field">
        <label for="scenario">Scenario</label>
        <select
          id="scenario"
          value={chosen.scenario}
          onInput={(event) => setChosen(own[event.currentTarget.selectedIndex])}
        >
          {own.map((result) => (
            <option key={result.scenario} value={result.scenario}>
              {`${result.scenario}: ${percent(result.rejectionRate)}, ${result.verdict}`}
            </option>
          ))}
        </select>
      </div>
      <Scenario method={method} result={chosen} validation={validation} />
    </section>
  );
}

function Curves({ method, validation }: { method: MethodInfo; validation: Validation }): VNode | null {
  const curves = curvesOf(validation.results, method.id);
  const drawn = useLoaded(async () => Promise.all(curves.map((await import("./figures.ts")).rejectionCurves)), []);
  return curves.length > 0 ? (
    <section class="card" aria-label="Power curves">
      <h2>Power curves</h2>
      <Progress task={drawn} doing="Drawing" />
      <div class="gallery">
        {drawn.value?.map((svg, i) => {
          const [{ hypothesis, sweep }] = curves[i];
          const description = `${hypothesis === "null" ? "False positives" : "Power"} against ${sweep?.label}`;
          return <Picture key={description} svg={svg} description={description} />;
        })}
      </div>
    </section>
  ) : null;
}

interface Props {
  method: MethodInfo;
  /** What to show beside it. */
  rival: string | undefined;
  scenario: string;
}

export function MethodValidation(props: Props): VNode {
  const { method, rival } = props;
  const task = useLoaded((signal) => fetchResults(rival ? [method.id, rival] : [method.id], signal), []);
  return (
    <div class="stack">
      <div>
        <a href={`#/validation/${familyId(method.id)}`}>← Validation</a>
        <h1>{method.id}</h1>
        <p class="muted">
          <Prose text={method.summary} />
        </p>
      </div>
      <Progress task={task} doing="Loading" />
      {task.value && (
        <div class="evidence">
          <Scenarios {...props} validation={task.value} />
          <Curves method={method} validation={task.value} />
        </div>
      )}
    </div>
  );
}

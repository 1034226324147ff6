// A family's methods against every scenario with no true effect.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Family, shortName } from "../catalogue.ts";
import { Scroller } from "../parts/scroller.tsx";
import { VERDICT_SIGNS, VerdictBadge } from "../parts/verdict.tsx";
import { percent, percentRange } from "../wording.ts";
import { byScenario, excuseOf, type Judged, linkTo } from "./results.ts";

function Cell({ result }: { result?: Judged }): VNode {
  if (!result) return <td />;
  const { verdict, rejectionRate, interval } = result;
  return (
    <td>
      <a class={verdict} href={linkTo(result)} title={`${verdict}; 95% interval ${percentRange(interval)}`}>
        <span aria-hidden="true">{VERDICT_SIGNS[verdict]}</span> {percent(rejectionRate)}
        <span class="unseen"> {verdict}</span>
        {excuseOf(result) && <small>{excuseOf(result)}</small>}
      </a>
    </td>
  );
}

export function Matrix({ family, results }: { family: Family; results: Judged[] }): VNode {
  const [isLiberalOnly, setLiberalOnly] = useState(false);
  const methods = family.methods.map(({ id }) => id).filter((id) => results.some(({ method }) => method === id));
  const rows = byScenario(results.filter(({ method }) => methods.includes(method))).filter(
    ([, row]) => !isLiberalOnly || row.some(({ verdict }) => verdict === "liberal"),
  );
  return (
    <section class="card">
      <div class="spread">
        <h2>{family.question}</h2>
        <label>
          <input type="checkbox" checked={isLiberalOnly} onChange={() => setLiberalOnly(!isLiberalOnly)} /> Only where a
          method is liberal
        </label>
      </div>
      <ul class="key-to-verdicts hint">
        <li>
          <VerdictBadge verdict="calibrated" /> near the nominal{" "}
          {[...new Set(results.map(({ alpha }) => percent(alpha)))].join(" or ")}
        </li>
        <li>
          <VerdictBadge verdict="conservative" /> below it, at a cost in power
        </li>
        <li>
          <VerdictBadge verdict="liberal" /> too many false positives
        </li>
        <li>For an estimate, the rate is of intervals that miss the truth. An empty cell was not simulated.</li>
      </ul>
      <Scroller label="False-positive rates" class="matrix">
        <table>
          <thead>
            <tr>
              <th>Scenario</th>
              {methods.map((id) => (
                <th key={id}>
                  <a href={`#/validation/${id}`}>{shortName(id)}</a>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([scenario, row]) => (
              <tr key={scenario}>
                <th scope="row">{scenario}</th>
                {methods.map((id) => (
                  <Cell key={id} result={row.find(({ method }) => method === id)} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {rows.length === 0 && <p class="muted">There is no such scenario.</p>}
    </section>
  );
}

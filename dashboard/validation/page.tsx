import type { VNode } from "preact";
import { fetchJson } from "../api.ts";
import { type Family, findMethod } from "../catalogue.ts";
import { Progress } from "../parts/notices.tsx";
import { useLoaded } from "../use-task.ts";
import { Matrix } from "./matrix.tsx";
import { MethodValidation } from "./method.tsx";
import { isJudged, type Validation } from "./results.ts";

function Overview({ families, family }: { families: Family[]; family: Family }): VNode {
  const task = useLoaded((signal) => fetchJson<Validation>({ path: "/v1/validation" }, signal), []);
  return (
    <div class="stack">
      <div>
        <h1>Validation</h1>
        <p class="muted">
          How often each method finds an effect in simulated data that hold none. Open a rate for its QQ plot, and the
          method’s power curves.
        </p>
      </div>
      <nav class="tabs" aria-label="Families">
        {families.map(({ id }) => (
          <a key={id} href={`#/validation/${id}`} aria-current={id === family.id ? "page" : undefined}>
            {id}
          </a>
        ))}
      </nav>
      <Progress task={task} doing="Loading" />
      {task.value && <Matrix family={family} results={task.value.results.filter(isJudged)} />}
    </div>
  );
}

/** `subject` is a family, then perhaps a method, then perhaps a scenario. */
export function ValidationPage({ families, subject }: { families: Family[]; subject: string }): VNode {
  const [familyName, name, scenario = ""] = subject.split("/");
  const family = families.find(({ id }) => id === familyName) ?? families[0];
  const method = findMethod(families, `${familyName}/${name}`);
  if (!method) return <Overview families={families} family={family} />;
  const [recommended] = family.methods;
  const rival = method.parametricCounterpart ?? (method === recommended ? undefined : recommended.id);
  // Unlike decodeURIComponent, this does not throw on a link that was cut short.
  const decoded = new URLSearchParams(`scenario=${scenario}`).get("scenario") ?? "";
  return <MethodValidation key={subject} method={method} rival={rival} scenario={decoded} />;
}

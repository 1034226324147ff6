import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { type Family, familyId, type MethodInfo, shortName } from "../catalogue.ts";
import { Prose } from "../parts/prose.tsx";

interface Props {
  families: Family[];
  method: MethodInfo;
  onChoose(method: MethodInfo): void;
}

export function QuestionStep({ families, method, onChoose }: Props): VNode {
  const { methods } = families.find((family) => family.id === familyId(method.id)) as Family;
  const id = useId();
  const noteOf = (other: MethodInfo): string => (other === methods[0] ? " (recommended)" : "");
  return (
    <section class="card">
      <fieldset class="questions">
        <legend>
          <h2>Question</h2>
        </legend>
        {families.map((family) => (
          <label key={family.id}>
            <input
              type="radio"
              name="question"
              checked={family.methods === methods}
              onChange={() => onChoose(family.methods[0])}
            />
            {family.question}
          </label>
        ))}
      </fieldset>
      <div class="field">
        <label for={id}>Method</label>
        <select
          id={id}
          value={method.id}
          aria-describedby={`${id}-note`}
          onInput={(event) => onChoose(methods[event.currentTarget.selectedIndex])}
        >
          {methods.map((other) => (
            <option key={other.id} value={other.id}>
              {shortName(other.id) + noteOf(other)}
            </option>
          ))}
        </select>
        <p id={`${id}-note`} class="hint">
          <Prose text={method.summary} />
        </p>
      </div>
      <details>
        <summary>What it assumes</summary>
        <ul class="hint">
          {method.assumptions.map((assumption) => (
            <li key={assumption}>
              <Prose text={assumption} />
            </li>
          ))}
        </ul>
        <p class="hint">
          {method.source}. <a href={`#/validation/${method.id}`}>Its measured error rates</a>
        </p>
      </details>
    </section>
  );
}

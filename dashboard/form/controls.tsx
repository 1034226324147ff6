import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import type { Problem } from "../api.ts";
import { Prose } from "../parts/prose.tsx";
import { type Edits, type Field, listOf, type Section, textOf } from "./field.ts";

/** What every control of a form shares. */
export interface Binding {
  edits: Edits;
  edit(path: string, text: string): void;
  problem?: Problem;
  atFault?: Field;
}

/** Longer hints and choices than these take a whole row. */
const NARROW = { hint: 45, choice: 20 };

const isWide = ({ hint = "", choices = [], isList = false }: Field): boolean =>
  isList || hint.length > NARROW.hint || choices.some(({ label }) => label.length > NARROW.choice);

function Ticks({ field, binding, id }: { field: Field; binding: Binding; id: string }): VNode {
  const { path, label, choices = [] } = field;
  const ticked = listOf(textOf(field, binding.edits));
  const toggle = (text: string): void =>
    binding.edit(
      path,
      (ticked.includes(text) ? ticked.filter((other) => other !== text) : [...ticked, text]).join("\n"),
    );
  return (
    <fieldset class="ticks" aria-describedby={`${id}-note`}>
      <legend>{label}</legend>
      {choices.map(({ text, label }, i) => (
        <label key={text}>
          <input
            id={i === 0 ? id : undefined}
            type="checkbox"
            name={path}
            value={text}
            checked={ticked.includes(text)}
            onChange={() => toggle(text)}
          />
          {label}
        </label>
      ))}
    </fieldset>
  );
}

export function Control({ field, binding }: { field: Field; binding: Binding }): VNode {
  const { path, label, hint, placeholder, choices } = field;
  const problem = binding.atFault?.path === path ? binding.problem : undefined;
  const id = useId();
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!problem) return;
    holder.current?.closest("details")?.setAttribute("open", "");
    holder.current?.scrollIntoView({ block: "center" });
    document.getElementById(id)?.focus();
  }, [problem]);

  const shared = {
    id,
    name: path,
    value: textOf(field, binding.edits),
    "aria-invalid": problem ? true : undefined,
    "aria-describedby": problem || hint ? `${id}-note` : undefined,
    onInput: (event: Event) => binding.edit(path, (event.currentTarget as HTMLInputElement).value),
  };
  return (
    <div ref={holder} class={problem || isWide(field) ? "field wide" : "field"}>
      {!field.isList && <label for={id}>{label}</label>}
      {field.isList ? (
        <Ticks field={field} binding={binding} id={id} />
      ) : choices ? (
        <select {...shared}>
          {choices.map(({ text, label }) => (
            <option key={text} value={text}>
              {label}
            </option>
          ))}
        </select>
      ) : (
        <input {...shared} type="text" placeholder={placeholder} autocomplete="off" spellcheck={false} />
      )}
      {problem && (
        <p id={`${id}-note`} class="error" role="alert">
          {problem.message}
        </p>
      )}
      {!problem && hint && (
        <p id={`${id}-note`} class="hint">
          <Prose text={hint} />
        </p>
      )}
    </div>
  );
}

function Controls({ fields, binding }: { fields: Field[]; binding: Binding }): VNode {
  return (
    <div class="fields">
      {fields.map((field) => (
        <Control key={field.path} field={field} binding={binding} />
      ))}
    </div>
  );
}

/** Its summary names what is set inside, so that no setting acts unseen. */
export function Folded({ title, fields, binding }: { title: string; fields: Field[]; binding: Binding }): VNode {
  const set = fields.filter((field) => textOf(field, binding.edits).trim() !== "").map(({ label }) => label);
  return (
    <details>
      <summary>
        {title}
        {set.length > 0 && <span class="set"> · set: {set.join(", ")}</span>}
      </summary>
      <Controls fields={fields} binding={binding} />
    </details>
  );
}

export function Fieldset(props: { section: Section; binding: Binding; children?: ComponentChildren }): VNode {
  const { title, fields, folded = [] } = props.section;
  return (
    <fieldset>
      <legend>{title}</legend>
      {fields.length > 0 && <Controls fields={fields} binding={props.binding} />}
      {folded.length > 0 && <Folded title="More" fields={folded} binding={props.binding} />}
      {props.children}
    </fieldset>
  );
}

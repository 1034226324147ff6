import type { VNode } from "preact";
import type { MethodInfo } from "../catalogue.ts";
import { type Binding, Fieldset } from "../form/controls.tsx";
import { CONDITIONS, type Form } from "../form/form.ts";

interface Props {
  form: Form;
  method: MethodInfo;
  binding: Binding;
}

function ConditionButtons({ form: { conditions }, method: { groups }, binding }: Props): VNode | null {
  if (!conditions || !groups || groups.min === groups.max) return null;
  const button = (label: string, count: number): VNode => (
    <button key={label} type="button" onClick={() => binding.edit(CONDITIONS, String(count))}>
      {label}
    </button>
  );
  return (
    <div class="actions">
      {conditions < groups.max && button(conditions > 1 ? "Add a condition" : "Compare conditions", conditions + 1)}
      {conditions > groups.min && button("Remove the last", conditions - 1)}
    </div>
  );
}

export function SettingsStep(props: Props): VNode {
  const { sections, conditions = 0 } = props.form;
  const lastCondition = conditions > 1 ? `Condition ${conditions}` : "Epochs";
  return (
    <section class="card">
      <h2>Settings</h2>
      {sections.map((section) => (
        <Fieldset key={section.title} section={section} binding={props.binding}>
          {section.title === lastCondition && <ConditionButtons {...props} />}
        </Fieldset>
      ))}
    </section>
  );
}

import type { ComponentChildren, VNode } from "preact";
import { fetchAs } from "../api.ts";
import { Downloads, jsonFile } from "../parts/downloads.tsx";
import { Figure } from "../parts/figure.tsx";
import { Warnings } from "../parts/notices.tsx";
import { Sentence } from "../parts/sentence.tsx";
import { useLoaded } from "../use-task.ts";
import type { Outcome } from "./outcome.ts";

interface Props {
  title: string;
  outcome: Outcome<Pick<Outcome["answer"], "n" | "warnings" | "sentence">>;
  /** Shown before the sentence. */
  children?: ComponentChildren;
}

export function OutcomeView({ title, outcome: { method, call, answer }, children }: Props): VNode {
  const figure = useLoaded((signal) => fetchAs("svg", call, signal), [call]);
  const files = { csv: () => fetchAs("csv", call), svg: figure.value, json: jsonFile(answer) };
  return (
    <section class="card" aria-label={title}>
      <h2>
        {title} <code>{method.id}</code>
      </h2>
      <div class="findings">
        <Figure task={figure} description={`${title}: the figure. The CSV download holds its values.`} />
        <div class="stack">
          {children}
          <Sentence text={answer.sentence ?? `${method.summary} n = ${answer.n.join(", ")}.`} />
          <Warnings warnings={answer.warnings} />
          <Downloads name={call.path.endsWith(method.id) ? method.id : `calibration-${method.id}`} files={files} />
        </div>
      </div>
    </section>
  );
}

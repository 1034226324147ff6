import type { ComponentChildren, VNode } from "preact";
import { channelText } from "../../core/report/place.ts";
import { Downloads, jsonFile } from "../parts/downloads.tsx";
import { Figure, pngOf } from "../parts/figure.tsx";
import { Warnings } from "../parts/notices.tsx";
import { Sentence } from "../parts/sentence.tsx";
import { useLoaded } from "../use-task.ts";
import { csvOf, type Outcome } from "./outcome.ts";

interface Props {
  title: string;
  outcome: Outcome<Omit<Outcome["answer"], "significant">>;
  /** Shown before the sentence. */
  children?: ComponentChildren;
}

export function OutcomeView({ title, outcome, children }: Props): VNode {
  const { method, call, answer } = outcome;
  const figure = useLoaded(async () => (await import("./drawing.ts")).drawAnswer(answer), [answer]);
  const files = {
    csv: async () => csvOf(outcome),
    svg: figure.value,
    png: pngOf(figure.value),
    json: jsonFile(answer),
  };
  return (
    <section class="card" aria-label={title}>
      <h2>
        {title} <code>{method.id}</code>
      </h2>
      <div class={answer.layout ? "findings wide" : "findings"}>
        <Figure task={figure} description={`${title}: the figure. The CSV download holds its values.`} />
        <div class="stack">
          {children}
          <Sentence text={answer.sentence ?? `${method.summary} n = ${answer.n.join(", ")}.`} />
          {answer.channels && <p class="hint">Channels analysed: {answer.channels.map(channelText).join(", ")}.</p>}
          {answer.methodsText && (
            <details>
              <summary>For the Methods section</summary>
              <p class="methods">{answer.methodsText}</p>
            </details>
          )}
          <Warnings warnings={answer.warnings} />
          <Downloads name={call.path.endsWith(method.id) ? method.id : `calibration-${method.id}`} files={files} />
        </div>
      </div>
    </section>
  );
}

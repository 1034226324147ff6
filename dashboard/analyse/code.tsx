import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { listed } from "../../core/suggestions.ts";
import { storedKey } from "../api.ts";
import { KEY_VARIABLE, SNIPPETS } from "../code/snippets.ts";
import { Scroller } from "../parts/scroller.tsx";
import { type Example, urlOf } from "./example.ts";
import type { Outcome } from "./outcome.ts";

export function Code({ outcome, example }: { outcome: Outcome; example?: Example }): VNode {
  const { path, payload } = outcome.call;
  const [language, setLanguage] = useState(Object.keys(SNIPPETS)[0]);
  const [copied, setCopied] = useState({ text: "", note: "" });
  const block = useRef<HTMLPreElement>(null);
  const [files, needsKey] = [payload.files.map(({ name }) => name), storedKey() !== null];
  const text = SNIPPETS[language]({ url: location.origin + path, request: payload.json, files, needsKey });

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setCopied({ text, note: "Copied." });
    } catch {
      // A page served over plain HTTP has no clipboard.
      getSelection()?.selectAllChildren(block.current as HTMLPreElement);
      setCopied({ text, note: "Selected: copy it with your keyboard." });
    }
  }

  return (
    <section class="card" aria-label="As code">
      <div class="spread">
        <h2>As code</h2>
        <div class="actions">
          <span class="muted" role="status">
            {copied.text === text && copied.note}
          </span>
          <div class="switch">
            {Object.keys(SNIPPETS).map((name) => (
              <button key={name} type="button" aria-pressed={name === language} onClick={() => setLanguage(name)}>
                {name}
              </button>
            ))}
          </div>
          <button type="button" onClick={copy}>
            Copy
          </button>
        </div>
      </div>
      <Scroller label={`The request in ${language}`} class="code">
        <pre ref={block}>{text}</pre>
      </Scroller>
      <p class="hint">
        {files.length > 0 && (
          <>
            Run it in the folder that holds{" "}
            {example && files.join() === example.file ? <a href={urlOf(example)}>{files[0]}</a> : listed(files, 6)}.{" "}
          </>
        )}
        {needsKey && `Put your key in the environment variable ${KEY_VARIABLE}.`}
      </p>
    </section>
  );
}

import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props {
  hasKey: boolean;
  isRefused: boolean;
  onChange(key: string): void;
}

export function KeyForm({ hasKey, isRefused, onChange }: Props): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);

  function submit(event: Event): void {
    event.preventDefault();
    onChange(input.current?.value.trim() ?? "");
  }

  return (
    <form class="card key" onSubmit={submit}>
      <div class="field">
        <label for="key">{isRefused && !hasKey ? "This server needs a key" : "Your key for this server"}</label>
        <input
          ref={input}
          id="key"
          type="password"
          autocomplete="off"
          required
          pattern="\s*[!-~]+\s*"
          title="Letters, digits and punctuation, with no spaces"
          aria-describedby="key-note"
          aria-invalid={isRefused && hasKey}
        />
        <p id="key-note" class={isRefused && hasKey ? "error" : "hint"} role="status">
          {isRefused && hasKey ? "The server did not accept that key." : "It is forgotten when you close this tab."}
        </p>
      </div>
      <div class="actions">
        <button type="submit" class="primary">
          Use key
        </button>
        {hasKey && (
          <button type="button" onClick={() => onChange("")}>
            Forget key
          </button>
        )}
      </div>
    </form>
  );
}

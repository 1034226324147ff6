import type { VNode } from "preact";
import type { Warning } from "../../core/errors.ts";
import type { Problem } from "../api.ts";
import { Prose } from "./prose.tsx";

export function Failure({ problem }: { problem?: Problem }): VNode | null {
  return problem ? (
    <p class="notice failure" role="alert">
      {problem.message}
    </p>
  ) : null;
}

/** What a task is doing, or why it failed. */
export function Progress({ task, doing }: { task: { busy: boolean; problem?: Problem }; doing: string }): VNode {
  return task.busy ? (
    <p class="busy" role="status">
      {doing}…
    </p>
  ) : (
    <Failure problem={task.problem} />
  );
}

export function Warnings({ warnings = [] }: { warnings?: Warning[] }): VNode | null {
  return warnings.length > 0 ? (
    <ul class="warnings" aria-label="Warnings">
      {warnings.map(({ code, message }) => (
        <li key={message} class="notice">
          <strong>{code}</strong> <Prose text={message} />
        </li>
      ))}
    </ul>
  ) : null;
}

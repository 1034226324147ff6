// The same analysis for every pair of channels, as a job.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Fields } from "../api.ts";
import { Control } from "../form/controls.tsx";
import { asNames, type Edits, type Field, fieldAtFault, requestOf } from "../form/field.ts";
import { Progress } from "../parts/notices.tsx";
import { useTask } from "../use-task.ts";
import { counted } from "../wording.ts";
import { JOB_NOTICE, startJob } from "./as-job.tsx";
import type { Outcome } from "./outcome.ts";

/** A pair's x and y are only an order, so what the request does to one of them alone is left behind. */
function forEveryPair({ x, y, rectify, groups, ...shared }: Fields): { request: Fields; reference?: unknown } {
  const [first, second] = [x, y].map((signal) => (signal as Fields).reference);
  return {
    request: {
      ...shared,
      rectify: (rectify as string[] | undefined)?.length === 2 ? rectify : undefined,
      groups: (groups as Fields[] | undefined)?.map(({ x: _x, y: _y, ...group }) => group),
    },
    reference: String(first) === String(second) ? first : undefined,
  };
}

export function AllPairs({ outcome: { method, call }, channels }: { outcome: Outcome; channels: number }): VNode {
  const { payload } = call;
  const [edits, setEdits] = useState<Edits>({});
  const task = useTask<void>();
  const field: Field = { path: "channels", label: "Channels", placeholder: "all", parse: asNames };
  const chosen = requestOf([field], edits) as { channels?: string[] };
  const count = chosen.channels?.length ?? channels;
  const atFault = fieldAtFault([field], task.problem?.field);

  function submit(event: Event): void {
    event.preventDefault();
    if (task.busy) return;
    const json = { method: method.id, ...forEveryPair(payload.json), pairs: "all", ...chosen };
    task.start(() => startJob(json, payload.files));
  }

  return (
    <form class="card" aria-label="All pairs" onSubmit={submit}>
      <h2>All pairs of channels</h2>
      <p>
        Runs this analysis on {counted((count * (count - 1)) / 2, "pair")} as a job; a test is corrected across them
        all. Rectifying or a new reference applies only if it is set for both x and y.
      </p>
      <Control
        field={{ ...field, hint: "With commas between." }}
        binding={{ edits, edit: (path, text) => setEdits({ [path]: text }), problem: task.problem, atFault }}
      />
      <p class="notice">{JOB_NOTICE}</p>
      <div class="actions">
        <button type="submit" class="primary">
          Store it and start the job
        </button>
      </div>
      {!atFault && <Progress task={task} doing="Starting" />}
    </form>
  );
}

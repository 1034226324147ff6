// The caller's stored recordings, always in view, so that none is left on the server unknowingly.
import type { VNode } from "preact";
import { formatBytes } from "../../worker/limits.ts";
import { fetchJson, send, storedKey } from "../api.ts";
import { Failure } from "../parts/notices.tsx";
import { useLoaded, useTask } from "../use-task.ts";
import { nameOf } from "./recordings-among.ts";
import type { Sources } from "./use-sources.ts";

interface Listing {
  recordings: { id: string; files: { name: string; bytes: number }[] }[];
  nextCursor: string | null;
}

export function StoredRecordings({ sources, onOpen }: { sources: Sources; onOpen(id: string): void }): VNode | null {
  const deletion = useTask<string>();
  const inputs = [sources.stored === undefined, deletion.value, storedKey()];
  // A server that stores nothing refuses this, and then there is nothing to show.
  const { value } = useLoaded((signal) => fetchJson<Listing>({ path: "/v1/recordings" }, signal), inputs);

  function remove(id: string, name: string): void {
    if (!confirm(`Delete ${name} from the server?`)) return;
    deletion.start(async () => {
      await send({ path: `/v1/recordings/${id}`, verb: "DELETE" });
      sources.remove(id);
      return id;
    });
  }

  return value?.recordings.length ? (
    <details>
      <summary>
        Stored on the server: {value.recordings.length}
        {value.nextCursor && " and more"}
      </summary>
      {value.recordings.map(({ id, files }) => {
        const name = nameOf(files);
        return (
          <div key={id} class="spread unwrapped hint">
            <p title={id}>
              {name} · {formatBytes(files.reduce((sum, { bytes }) => sum + bytes, 0))}
            </p>
            <div class="actions">
              <button type="button" class="quiet" aria-label={`Open ${name}`} onClick={() => onOpen(id)}>
                Open
              </button>
              <button type="button" class="quiet" aria-label={`Delete ${name}`} onClick={() => remove(id, name)}>
                Delete
              </button>
            </div>
          </div>
        );
      })}
      <Failure problem={deletion.problem} />
    </details>
  ) : null;
}

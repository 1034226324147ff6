import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { MethodInfo } from "../catalogue.ts";
import { layoutOf } from "../form/coefficients.ts";
import { Folded } from "../form/controls.tsx";
import { type Edits, fieldAtFault, requestOf } from "../form/field.ts";
import { schemaFields } from "../form/schema-fields.ts";
import { Progress } from "../parts/notices.tsx";
import { percent } from "../wording.ts";
import { RecordingContents } from "./contents.tsx";
import { EXAMPLES, type Example } from "./example.ts";
import { FileButton } from "./file-choice.tsx";
import { StoredRecordings } from "./stored.tsx";
import { NEEDS_STORING, type Origin, type Sources } from "./use-sources.ts";

interface Props {
  sources: Sources;
  method: MethodInfo;
  example?: Example;
  onOpen(origin: Origin): void;
  onExample(example: Example): void;
}

function ReadingOptions({ sources, method }: Pick<Props, "sources" | "method">): VNode {
  const [edits, setEdits] = useState<Edits>({});
  const fields = schemaFields(method.fields.read.properties, edits, "read.");
  const { problem } = sources.task;
  const edit = (path: string, text: string): void => setEdits({ ...edits, [path]: text });
  const atFault = fieldAtFault(fields, problem?.field);
  const reading = requestOf(fields, edits);
  const doing = sources.stored === undefined ? "Reading" : `Storing, ${percent(sources.stored)} sent`;
  function submit(event: Event): void {
    event.preventDefault();
    sources.reread(reading);
  }
  return (
    <form class="reading" onSubmit={submit}>
      {!atFault && <Progress task={sources.task} doing={doing} />}
      {problem?.code === NEEDS_STORING && (
        <button type="button" class="primary" onClick={() => sources.reread(reading, true)}>
          Store it on the server
        </button>
      )}
      <Folded title="How to read the file" fields={fields} binding={{ edits, edit, problem, atFault }} />
      {JSON.stringify(reading) !== JSON.stringify(sources.reading) && <button type="submit">Read again</button>}
    </form>
  );
}

export function DataStep({ sources, method, example, onOpen, onExample }: Props): VNode {
  const { list, task } = sources;
  const canAdd = list.length > 0 && !layoutOf(list[0]);
  return (
    <section class="card">
      <h2>Data</h2>
      {list.length === 0 && (
        <div class="drop">
          <p>Drop recordings here</p>
          <div class="actions">
            <FileButton label="Choose files" onFiles={onOpen} />
            {EXAMPLES.map((offered, i) => (
              <button
                key={offered.button}
                type="button"
                class={i === 0 ? "primary" : undefined}
                onClick={() => onExample(offered)}
              >
                {offered.button}
              </button>
            ))}
          </div>
          <p class="hint">
            One or several, such as EDF, BDF, MATLAB, NumPy or text. Bring a recording's files together, as for
            BrainVision, EEGLAB and BIDS. They are sent with each request, and not stored.
          </p>
        </div>
      )}
      {list.map((source) => (
        <RecordingContents
          key={source.recording}
          source={source}
          isExample={source.name === example?.file}
          onRemove={() => sources.remove(source.recording)}
        />
      ))}
      {list.length > 0 || task.busy || task.problem ? (
        <ReadingOptions key={sources.generation} sources={sources} method={method} />
      ) : null}
      <StoredRecordings sources={sources} onOpen={canAdd ? sources.add : onOpen} />
      {canAdd && (
        <div class="actions">
          <FileButton label="Add recordings" onFiles={sources.add} />
        </div>
      )}
    </section>
  );
}

import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { formatBytes, LIMITS } from "../../worker/limits.ts";
import { AsJob, startJob } from "../analyse/as-job.tsx";
import { DropArea, FileButton } from "../analyse/file-choice.tsx";
import { analyse, type Outcome } from "../analyse/outcome.ts";
import { QuestionStep } from "../analyse/question-step.tsx";
import { Results } from "../analyse/results.tsx";
import { MOST_SENT } from "../analyse/use-sources.ts";
import type { Payload } from "../api.ts";
import type { Family, MethodInfo } from "../catalogue.ts";
import { Fieldset } from "../form/controls.tsx";
import { type Edits, fieldAtFault, fieldsOf } from "../form/field.ts";
import { unchosen } from "../form/form.ts";
import { Failure, Progress } from "../parts/notices.tsx";
import { type Task, useTask } from "../use-task.ts";
import { counted } from "../wording.ts";
import type { StudyFiles } from "./files.ts";
import { studyRequest, studySections } from "./form.ts";

/** It brings the readers of tables with it, which the other pages do without. */
const filesModule = (): Promise<typeof import("./files.ts")> => import("./files.ts");

function StudyData({ task, onFiles }: { task: Task<StudyFiles>; onFiles(files: File[]): void }): VNode {
  const study = task.value;
  return (
    <section class="card">
      <h2>Study</h2>
      {study && (
        <p role="status">
          {counted(study.subjects, "subject")}
          {study.recordings.length > 0 && `, in ${counted(study.recordings.length, "recording")}`}
          {study.tables.length > 0 && `; ${study.tables.map(({ name }) => name).join(", ")}`}.
        </p>
      )}
      <div class="drop">
        {!study && <p>Drop a study's recordings and its table here</p>}
        <div class="actions">
          <FileButton label="Choose a study's files" onFiles={onFiles} />
          <FileButton label="Choose a BIDS folder" onFiles={onFiles} isFolder />
        </div>
        {!study && (
          <p class="hint">
            Recordings that are named as in BIDS, with participants.tsv. Or any recordings, with a table of subject,
            condition and file. Or a table of values alone. Further columns, such as age, can be tested.
          </p>
        )}
      </div>
      <Progress task={task} doing="Reading" />
    </section>
  );
}

/** For a study whose files do not fit in one request. */
function StoreAndRun({ study, method, payload }: { study: StudyFiles; method: MethodInfo; payload: Payload }): VNode {
  const [task, [doing, setDoing]] = [useTask<void>(), useState("Storing")];
  async function store(signal: AbortSignal): Promise<void> {
    const report = (done: number, total: number): void => setDoing(`Storing recording ${done + 1} of ${total}`);
    const request = await (await filesModule()).withStoredRecordings(study, payload.json, signal, report);
    await startJob({ method: method.id, request }, []);
  }
  return (
    <div class="stack">
      <p class="notice">
        A request can carry {formatBytes(LIMITS.bodyBytes)}, and these files are larger. They can be stored on the
        server, where they stay until you delete them on the Analyse page. The command <code>specstat run</code> needs
        no upload.
      </p>
      <button type="button" class="primary" onClick={() => task.busy || task.start(store)}>
        Store the recordings and run a job
      </button>
      <Progress task={task} doing={doing} />
    </div>
  );
}

export function StudyPage({ families }: { families: Family[] }): VNode {
  const family = families.find(({ id }) => id === "subjects") as Family;
  const [method, setMethod] = useState(family.methods[0]);
  const [edits, setEdits] = useState<Edits>({});
  const [files, run, asked] = [useTask<StudyFiles>(), useTask<Outcome>(), useRef("")];
  const study = files.value;
  const sections = study ? studySections(study, method, edits) : [];
  const payload = {
    json: studyRequest(sections, edits),
    files: [...new Set([study?.tables ?? [], ...(study?.recordings ?? [])].flat())],
  };
  const isTooLarge = Boolean(study?.first) && payload.files.reduce((total, { size }) => total + size, 0) > MOST_SENT;
  const atFault = fieldAtFault(fieldsOf(sections), run.problem?.field);
  const wanted = JSON.stringify([method.id, payload.json]);
  const edit = (path: string, text: string): void => setEdits((earlier) => ({ ...earlier, [path]: text }));

  function open(given: File[]): void {
    run.clear();
    setEdits({});
    files.start(async (signal) => (await filesModule()).readStudy(given, signal));
  }

  function submit(event: Event): void {
    event.preventDefault();
    if (isTooLarge || ((run.value || run.busy) && asked.current === wanted)) return;
    asked.current = wanted;
    const missing = unchosen({ sections }, edits);
    run.start((signal) => (missing ? Promise.reject(missing) : analyse(method, payload, signal)));
  }

  return (
    <DropArea label="Whole study" onFiles={open}>
      <h1 class="unseen">Whole study</h1>
      <div class="stack">
        <StudyData task={files} onFiles={open} />
        {study && (
          <form class="stack" onSubmit={submit}>
            <QuestionStep families={[family]} method={method} onChoose={setMethod} />
            <section class="card">
              <h2>Settings</h2>
              {sections.map((section) => (
                <Fieldset
                  key={section.title}
                  section={section}
                  binding={{ edits, edit, problem: run.problem, atFault }}
                />
              ))}
            </section>
            <div class="run">
              {!atFault && <Failure problem={run.problem} />}
              {run.problem?.code === "too-large" && <AsJob method={method} payload={payload} />}
              {isTooLarge ? (
                <StoreAndRun study={study} method={method} payload={payload} />
              ) : (
                <button type="submit" class="primary">
                  {run.busy ? "Analysing…" : "Analyse"}
                </button>
              )}
            </div>
          </form>
        )}
      </div>
      <div class="stack">
        {run.busy && <Progress task={run} doing="Analysing" />}
        {!run.busy && !run.value && (
          <div class="introduction">
            <p class="lead">{family.question}</p>
            <p>Each subject gives one value for every channel and frequency, and those are tested across subjects.</p>
          </div>
        )}
        {run.value && asked.current !== wanted && (
          <p class="notice" role="status">
            The settings have changed since this result. Press Analyse to bring it up to date.
          </p>
        )}
        {run.value && <Results outcome={run.value} families={families} channels={0} />}
      </div>
    </DropArea>
  );
}

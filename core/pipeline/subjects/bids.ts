// Subjects, visits, tasks and runs, from the names of files (BIDS 1.10).
import { refuse, SpecstatError } from "../../errors.ts";
import { baseName } from "../../signals/formats/faults.ts";
import { listed, quoted, suggestion } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import { askedConditions, askedSubjects, idKey } from "./roster.ts";
import type { ConditionRequest, StudyRequest, SubjectRequest } from "./schema.ts";

type Choice = "task" | "session";

interface BidsFile extends Partial<Record<Choice, string>> {
  path: string;
  subject: string;
  /** What else its name says, but for its run. */
  kind: string;
}

const CHOICES: Choice[] = ["task", "session"];
const inOrder = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });

function bidsFile(path: string): BidsFile {
  const words = baseName(path)
    .replace(/\.[^._]*$/, "")
    .split("_");
  const entity = (key: string): string | undefined =>
    words.find((word) => word.startsWith(`${key}-`))?.slice(key.length + 1);
  const kind = words.filter((word) => !/^(sub|ses|task|run|split)-/.test(word)).join("_");
  return { path, subject: words[0], task: entity("task"), session: entity("ses"), kind };
}

/** The tasks, or the visits, that these recordings are of. */
export function choicesIn(paths: readonly string[], choice: Choice): string[] {
  return [...new Set(paths.flatMap((path) => bidsFile(path)[choice] ?? []))].sort(inOrder);
}

const plain = (name: string | number): string => String(name).replace(/^(task|ses)-/, "");

/** The tasks and visits that a condition takes; an empty list takes any. */
function picksOf(
  request: StudyRequest,
  condition: ConditionRequest,
  field: string,
  paths: readonly string[],
): string[][] {
  const known = CHOICES.map((choice) => choicesIn(paths, choice));
  const label = condition.label === undefined ? undefined : plain(condition.label);
  const isTold = CHOICES.some((choice) => condition[choice] !== undefined);
  const named = isTold
    ? -1
    : CHOICES.findIndex((choice, i) => request[choice] === undefined && known[i].includes(label ?? ""));
  if (label !== undefined && !isTold && named < 0 && !condition.epochs && !condition.x && !condition.y) {
    const detail = `No task or visit is named ${quoted(label)}. ${suggestion(label, known.flat())} For a part of a recording, give the condition its "epochs".`;
    refuse(field, detail);
  }
  return CHOICES.map((choice, i) => {
    const picks = named === i ? [label as string] : asList(condition[choice] ?? request[choice]).map(plain);
    const stray = picks.find((pick) => !known[i].includes(pick));
    if (stray !== undefined)
      refuse(choice, `No file is of the ${choice} ${quoted(stray)}. ${suggestion(stray, known[i])}`);
    return picks;
  });
}

function filesOf(own: readonly BidsFile[], picks: readonly string[][]): string[] {
  const found = own.filter((file) =>
    CHOICES.every((choice, i) => picks[i].length === 0 || picks[i].includes(file[choice] ?? "")),
  );
  for (const [i, choice] of CHOICES.entries()) {
    const mixed = [...new Set(found.map((file) => file[choice] ?? "none"))];
    if (picks[i].length > 0 || mixed.length < 2) continue;
    const detail = `Subject ${quoted(own[0].subject)} has the ${choice}s ${listed(mixed.map(quoted))}. To compare them, list them in "conditions". To take one, or pool several, set "${choice}".`;
    refuse(choice, detail);
  }
  const other = found.find(({ kind }) => kind !== found[0].kind);
  const twin = found.find(
    ({ path }, i) => i > 0 && path.replace(/\.[^._]*$/, "") === found[i - 1].path.replace(/\.[^._]*$/, ""),
  );
  if (!other && !twin) return found.map(({ path }) => path);
  const [a, b] = other ? [found[0], other] : [found[found.indexOf(twin as BidsFile) - 1], twin as BidsFile];
  const detail = `${quoted(baseName(a.path))} and ${quoted(baseName(b.path))} are not runs of one recording, so they are not pooled. Name the files to use, or list them in a table of subject, condition and file.`;
  return refuse("subjects", detail);
}

/** The request with each subject's files listed. */
export function withBidsSubjects(request: StudyRequest, paths: readonly string[]): StudyRequest {
  const files = paths.toSorted((a, b) => inOrder(baseName(a), baseName(b))).map(bidsFile);
  const ids = [...new Set(files.map(({ subject }) => subject))];
  const asked = askedConditions(request);
  const picks = (asked.length > 0 ? asked : [{}]).map((own, c) => picksOf(request, own, `conditions.${c}`, paths));
  const labelled = asked.map(({ task, session, ...own }, c) => ({
    ...own,
    label: own.label ?? ([...asList(task), ...asList(session)].join(" ") || `condition ${c}`),
  }));
  const unwanted = asList(request.exclude).map(idKey);
  const wanted: SubjectRequest[] = request.subjects ? askedSubjects(request) : ids.map((id) => ({ id }));
  const subjects = wanted.map((subject): SubjectRequest => {
    const id = String(subject.id);
    if (unwanted.includes(idKey(id))) return subject;
    const own = files.filter((file) => idKey(file.subject) === idKey(id));
    if (own.length === 0) refuse("subjects", `No file is of subject ${quoted(id)}. ${suggestion(id, ids)}`);
    const each = picks.map((pick, c) => {
      const recording = filesOf(own, pick);
      if (recording.length > 0) return { recording };
      const of = CHOICES.flatMap((choice, i) => pick[i].map((name) => `${choice} ${quoted(name)}`));
      const detail = `Subject ${quoted(id)} has no recording of ${of.join(", ")}, only ${listed(
        own.map(({ path }) => quoted(baseName(path))),
        6,
      )}. Add it, or list the subject in "exclude".`;
      throw new SpecstatError("shape-mismatch", asked.length > 0 ? `conditions.${c}` : "subjects", detail);
    });
    return asked.length > 0 ? { ...subject, conditions: each } : { ...subject, ...each[0] };
  });
  return {
    ...request,
    task: undefined,
    session: undefined,
    subjects,
    conditions: asked.length > 0 ? labelled : undefined,
  };
}

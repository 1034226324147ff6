// A table with one row an observation: `groupBy` sorts its rows into groups, and `pairBy` matches them across groups.
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import { findChannel } from "../../signals/channels.ts";
import { listed, quoted, suggestion } from "../../suggestions.ts";
import type { Input } from "../input.ts";
import type { DatasetRequest } from "../schema/request.ts";
import type { CandidateGroup } from "./candidates.ts";
import { checkGroupCount, type GroupPlan } from "./groups.ts";
import { readyCandidates } from "./ready-candidates.ts";
import type { FindRecording } from "./recordings.ts";

interface Selection {
  label: string | undefined;
  rows: number[];
  subjects: string[] | undefined;
  select(rows: readonly number[]): CandidateGroup;
}

function labelsOf(
  field: "groupBy" | "pairBy",
  request: DatasetRequest,
  group: GroupPlan,
  rows: number,
  find: FindRecording,
): string[] | undefined {
  const column = request[field];
  if (column === undefined) return undefined;
  const loaded = find(group.recording, field);
  const labels = loaded.labels.get(findChannel(loaded.recording, String(column), field))?.map((label) => label.trim());
  if (labels?.length !== rows) {
    throw new SpecstatError(
      "shape-mismatch",
      field,
      `${field} needs a CSV or TSV table with one row for each of the ${rows} observations.`,
    );
  }
  const empty = labels.indexOf("");
  if (empty < 0) return labels;
  throw new SpecstatError(
    "unreadable-file",
    field,
    `Row ${empty + 1} of the table has nothing in ${quoted(String(column))}. Fill it in, or remove the row.`,
  );
}

function levelNamed(label: string | undefined, levels: readonly string[], field: string): string {
  const found = levels.find((level) => level === label) ?? levels.find((level) => Number(level) === Number(label));
  if (found !== undefined) return found;
  const fault =
    label === undefined
      ? "With groupBy, each group needs a label that selects its rows."
      : `No row has ${quoted(label)} in the groupBy column.`;
  throw new SpecstatError("invalid-request", field, `${fault} ${suggestion(label ?? "", levels)}`);
}

/** Puts every group's rows in the order of the first group's subjects. */
function matchRows(selections: readonly Selection[]): number[][] {
  const refuse = (detail: string): never => {
    throw new SpecstatError("unmatched-pairs", "pairBy", detail);
  };
  const nameOf = (group: number): string => quoted(selections[group].label ?? String(group));
  const rowsBySubject = selections.map(({ rows, subjects = [] }, group) => {
    const found = new Map<string, number>();
    for (const row of rows) {
      if (found.has(subjects[row]))
        refuse(
          `${quoted(subjects[row])} has several rows in group ${nameOf(group)}. Average them, so that each has one.`,
        );
      found.set(subjects[row], row);
    }
    return found;
  });
  const everyone = [...new Set(rowsBySubject.flatMap((found) => [...found.keys()]))];
  return rowsBySubject.map((found, group) => {
    const absent = everyone.filter((subject) => !found.has(subject));
    if (absent.length > 0)
      refuse(
        `Group ${nameOf(group)} has no row for ${listed(absent.map(quoted))}. Add them, remove them from every group, or leave pairBy out.`,
      );
    return everyone.map((subject) => found.get(subject) as number);
  });
}

/** The groups of a request for ready coefficients. Levels come in the order of `groups`, or else of the table. */
export function readyGroups(
  plans: readonly GroupPlan[],
  request: DatasetRequest,
  input: Input,
  find: FindRecording,
  budget: Budget,
): CandidateGroup[] {
  const selections = plans.flatMap((plan, index): Selection[] => {
    const { rows, select } = readyCandidates(plan, request, find, budget);
    budget.spend({ bytes: 24 * rows, operations: 200 * rows }, "Send fewer rows or groups.");
    const all = Array.from({ length: rows }, (_, row) => row);
    const subjects = labelsOf("pairBy", request, plan, rows, find);
    const labels = labelsOf("groupBy", request, plan, rows, find);
    if (!labels) return [{ label: plan.label, rows: all, subjects, select }];
    const levels = [...new Set(labels)];
    if (!request.groups?.length) checkGroupCount(levels.length, input, "groupBy");
    const chosen = request.groups?.length ? [levelNamed(plan.label, levels, `groups.${index}.label`)] : levels;
    budget.spend({ operations: 20 * rows * chosen.length }, "Send fewer rows or groups.");
    return chosen.map((label) => ({ label, rows: all.filter((row) => labels[row] === label), subjects, select }));
  });
  const matched = request.pairBy === undefined ? undefined : matchRows(selections);
  return selections.map(({ label, rows, subjects, select }, group) => {
    const ordered = matched?.[group] ?? rows;
    return { ...select(ordered), label, subjects: subjects && ordered.map((row) => subjects[row]) };
  });
}

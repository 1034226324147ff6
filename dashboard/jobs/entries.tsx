// The entries of an analysis job: the correction across them, their warnings, and the strongest.
import type { VNode } from "preact";
import type { Warning } from "../../core/errors.ts";
import type { Column } from "../../core/pipeline/schema/answer.ts";
import { pText } from "../../core/report/sentence.ts";
import type { EntryVerdict, Overall } from "../../worker/jobs/analysis/overall.ts";
import { Warnings } from "../parts/notices.tsx";
import { Scroller } from "../parts/scroller.tsx";
import { count, counted } from "../wording.ts";

const MOST_SHOWN = 10;

/** An answer, or the problem of an entry that failed. */
interface Entry {
  log10P?: Column<number>;
  warnings?: Warning[];
  code?: string;
  detail?: string;
}

export interface AnalysisResult {
  channels?: string[];
  results: Entry[];
  overall: (Overall & { results: (EntryVerdict | null)[] }) | null;
}

function namesOf({ channels, results }: AnalysisResult): string[] {
  const pairs = channels?.flatMap((x, i) => channels.slice(i + 1).map((y) => `${x} – ${y}`));
  return pairs ?? results.map((_, i) => `entry ${i}`);
}

/** Each kind of warning or failure once, with how many entries have it and the first as an example. */
function gathered({ results }: AnalysisResult, names: string[]): Warning[] {
  const notes = results.flatMap(({ warnings = [], code, detail }, entry) =>
    (code ? [{ code, message: `It failed. ${detail}` }] : warnings).map((note) => ({ ...note, entry })),
  );
  return [...new Set(notes.map(({ code }) => code))].map((code) => {
    const alike = notes.filter((note) => note.code === code);
    const share = `${count(new Set(alike.map(({ entry }) => entry)).size)} of ${count(results.length)}`;
    return { code, message: `In ${share}, such as ${names[alike[0].entry]}: ${alike[0].message}` };
  });
}

const smallest = (column: Column<number> = []): number =>
  column.flat().reduce((least: number, value) => Math.min(least, value ?? least), Number.POSITIVE_INFINITY);

function Strongest({ result, names }: { result: AnalysisResult; names: string[] }): VNode | null {
  const rows = (result.overall?.results ?? [])
    .map((verdict, entry) => ({
      name: names[entry],
      cells: verdict?.significant.flat().filter(Boolean).length ?? 0,
      p: smallest(verdict?.pAdjusted),
      // A correction ties many of the smallest p-values, so these give the order.
      log10P: smallest(result.results[entry].log10P),
    }))
    .filter(({ cells }) => cells > 0)
    .sort((a, b) => a.log10P - b.log10P);
  return rows.length > 0 ? (
    <Scroller label="Entries with a significant cell">
      <table>
        <caption>
          {count(rows.length)} of {count(names.length)} with a significant cell
          {rows.length > MOST_SHOWN && `; the ${MOST_SHOWN} strongest`}
        </caption>
        <thead>
          <tr>
            <th>Entry</th>
            <th class="number">Significant cells</th>
            <th class="number">Smallest adjusted p</th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_SHOWN).map(({ name, cells, p }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td class="number">{count(cells)}</td>
              <td class="number">{pText(Math.log10(p)).replace("= ", "")}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  ) : null;
}

export function Entries({ result }: { result: AnalysisResult }): VNode {
  const [{ overall }, names] = [result, namesOf(result)];
  return (
    <>
      {overall && (
        <p class="sentence">
          Across the job, {count(overall.significantCells)} of {counted(overall.cells, "cell")} reached significance at
          α = {overall.alpha} with the correction <code>{overall.correction}</code>.
        </p>
      )}
      <Warnings warnings={[...(overall?.warnings ?? []), ...gathered(result, names)]} />
      <Strongest result={result} names={names} />
    </>
  );
}

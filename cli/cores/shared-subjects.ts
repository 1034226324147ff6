// The subjects of a study, shared among a crew. Each thread reads its own subjects' files.
import { type Budget, inTurn } from "../../core/budget.ts";
import type { RecordingSource } from "../../core/index.ts";
import { checkAlike } from "../../core/pipeline/subjects/join.ts";
import type { Reduced } from "../../core/pipeline/subjects/reduce.ts";
import type { Study } from "../../core/pipeline/subjects/study.ts";
import type { DiskRecordings } from "../recordings.ts";
import { prepaid } from "./prepaid.ts";
import { type Done, type SubjectStep, subjectPiece } from "./steps.ts";
import { pace, type Team, threadsThatFit } from "./team.ts";

const DOING = { counting: "Counting the epochs of subject", reducing: "Subject" };

/** The first subject is done alone, and shows whether the rest are worth more threads. */
export async function reduceTogether(
  team: Team,
  study: Study,
  recordings: RecordingSource & Partial<Pick<DiskRecordings, "opened">>,
  budget: Budget,
): Promise<Reduced[]> {
  const [{ subjects }, nextBudget] = [study.design, inTurn(budget)];

  async function pass<Result>(
    { kind, fewest }: Omit<SubjectStep, "first">,
    check: (place: number, own: Result, first: Result) => void,
  ): Promise<Result[]> {
    const [tell, started] = [pace(team.report), Date.now()];
    let [done, bytesEach] = [0, 0];
    const one = async (place: number): Promise<Result> => {
      tell(`${DOING[kind]} ${place + 1} of ${subjects.length}: ${subjects[place].id}`, done / subjects.length);
      const own = prepaid(nextBudget());
      const result = await subjectPiece(study, { kind, fewest, first: 0 }, place, recordings, own);
      bytesEach = own.asked.bytes;
      return result as Result;
    };
    const first = await one(0);
    done = 1;
    if ((Date.now() - started) * (subjects.length - 1) >= team.leastMs)
      team.crew.resize(Math.min(subjects.length - 1, threadsThatFit(team, budget, bytesEach)));
    const work = async (piece: number): Promise<Done<Result>> => {
      const result = await one(piece + 1);
      check(piece + 1, result, first);
      return { result, operations: 0 };
    };
    const rest = await team.crew.share({ kind, fewest, first: 1 }, subjects.length - 1, work, (count) => {
      done = count + 1;
    });
    for (const [piece, { result, opened = [] }] of rest.entries()) {
      check(piece + 1, result, first);
      recordings.opened?.push(...opened);
    }
    return [first, ...rest.map(({ result }) => result)];
  }

  const counts = study.equalised === "across" ? await pass<number>({ kind: "counting" }, () => {}) : undefined;
  const all = await pass<Reduced>({ kind: "reducing", fewest: counts && Math.min(...counts) }, (place, own, first) =>
    checkAlike(study, subjects[place], own, first),
  );
  const values = all.reduce((total, own) => total + own.axes.cells * own.values.length, 0);
  budget.spend({ bytes: 8 * values }, "Ask for fewer channels, frequencies or times.");
  return all;
}

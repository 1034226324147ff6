// A study as a job. The lanes share its subjects, and then its map is divided as any other request's is.
import type { Budget } from "../../../core/budget.ts";
import type { Method } from "../../../core/index.ts";
import { concatenated } from "../../../core/numerics/vectors.ts";
import type { Division, Range } from "../../../core/pipeline/division.ts";
import { parseRequest } from "../../../core/pipeline/schema/parse.ts";
import { withFilesRead } from "../../../core/pipeline/subjects/files.ts";
import { countEpochs, loadSubject, type Reduced, reduceSubject } from "../../../core/pipeline/subjects/reduce.ts";
import type { StudyRequest } from "../../../core/pipeline/subjects/schema.ts";
import type { Study } from "../../../core/pipeline/subjects/study.ts";
import type { StudyStages } from "../../../core/pipeline/subjects/study-method.ts";
import { MB } from "../../limits.ts";
import { type Bench, type Computed, type CurrentStage, metered, type Stage, TASK_OPERATIONS } from "../kind.ts";
import { giveTurn } from "../turns.ts";
import type { Digest } from "./answers.ts";
import { computeDivided, inOrder, NO_ENTRIES, planShares, type Shares } from "./divided.ts";
import type { Fields } from "./entries.ts";

export interface StudyShares extends Shares, Pick<Division, "sites" | "draws"> {
  /** The stages that go through the subjects: none for ready values, and two if their epochs are counted first. */
  passes: number;
  subjects: number;
}

/** The values at which a task stops. It holds them beside the next subject's recordings. */
const VALUE_BYTES = 4 * MB;
const FEWER = "Ask for fewer channels, frequencies or times.";

const stagesOf = (method: Method): StudyStages => method.bySubject as StudyStages;

async function studyOf(method: Method, request: Fields, { recordings }: Bench, budget: Budget): Promise<Study> {
  const parsed = parseRequest(method.request, request) as StudyRequest;
  return stagesOf(method).plan(await withFilesRead(parsed, recordings, budget), budget);
}

/** Does `work` on one subject's recordings, and tells what that cost. */
function withSubject<Result>(
  study: Study,
  index: number,
  { share, recordings }: Bench,
  work: (...parts: Parameters<typeof countEpochs>) => Result,
): Promise<{ result: Result; operations: number }> {
  const subject = study.design.subjects[index];
  return share.attempt(async (own) => {
    const budget = metered(own);
    const result = work(study, subject, await loadSubject(study, subject, recordings, budget), budget);
    return { result, operations: budget.operations };
  });
}

/** The first subject shows any slip in the request, and stands in for them all while the work is weighed. */
export async function planStudyShares(
  method: Method,
  request: Fields,
  bench: Bench,
): Promise<{ shares: StudyShares; stages: Stage[] }> {
  const study = await bench.share.attempt((budget) => studyOf(method, request, bench, budget));
  const { length: subjects } = study.design.subjects;
  const first = study.ready ? undefined : await withSubject(study, 0, bench, reduceSubject);
  const all: Reduced[] = first ? Array(subjects).fill(first.result) : [];
  let [sites, draws] = [0, 0];
  const open = async (budget: Budget): Promise<Division> => {
    budget.spend({ bytes: 3 * all.length * bytesOf(all[0]) }, FEWER);
    const division = stagesOf(method).divide(study, all, budget);
    ({ sites, draws } = division);
    return division;
  };
  const { shares, stages } = await planShares(open, bench);
  const passes = first ? (study.equalised === "across" ? 2 : 1) : 0;
  const pass = { units: subjects, operations: subjects * (first?.operations ?? 0) };
  return { shares: { ...shares, sites, draws, passes, subjects }, stages: [...Array(passes).fill(pass), ...stages] };
}

const bytesOf = (reduced: Reduced | undefined): number =>
  reduced ? 8 * reduced.axes.cells * reduced.values.length : 0;

async function computeSubjects(
  study: Study,
  { passes, subjects }: StudyShares,
  { from, to }: Range,
  bench: Bench,
  stage: CurrentStage<Digest>,
): Promise<Computed<Digest>> {
  const isCounting = stage.index < passes - 1;
  const counted = stage.index > 0 ? concatenated(await inOrder(stage, 0, (piece) => piece.array("epochs"))) : undefined;
  const fewest = counted && Math.min(...counted);
  const [epochs, all] = [[] as number[], [] as Reduced[]];
  let [next, used] = [from, 0];
  for (; next < to && used < 1; next++) {
    const { result, operations } = await withSubject(study, next % subjects, bench, (...parts) =>
      isCounting ? countEpochs(...parts) : reduceSubject(...parts, fewest),
    );
    used += operations / TASK_OPERATIONS;
    if (typeof result === "number") epochs.push(result);
    else {
      await bench.share.hold(2 * bytesOf(result), FEWER);
      used += bytesOf(result) / VALUE_BYTES;
      all.push(result);
    }
    await giveTurn();
  }
  if (isCounting) return { to: next, digest: NO_ENTRIES, arrays: { epochs: Float64Array.from(epochs) } };
  const described = all.map(({ values, axes, ...rest }) => ({
    ...rest,
    axes: { ...axes, edge: axes.edge && [...axes.edge] },
  }));
  const values = concatenated(all.flatMap((own) => own.values));
  return { to: next, digest: NO_ENTRIES, answers: JSON.stringify(described), arrays: { values } };
}

async function storedSubjects(stage: CurrentStage<Digest>, pass: number, budget: Budget): Promise<Reduced[]> {
  const pieces = await inOrder(stage, pass, async (piece) => {
    const described = JSON.parse(await piece.answers()) as Omit<Reduced, "values">[];
    const count = described.reduce((total, { axes, epochs }) => total + axes.cells * epochs.length, 0);
    // As stored, and again on the channels that all share.
    budget.spend({ bytes: 24 * count }, FEWER);
    const all = await piece.array("values");
    let end = 0;
    return described.map(({ axes, ...rest }): Reduced => {
      const values = rest.epochs.map(() => {
        end += axes.cells;
        return all.subarray(end - axes.cells, end);
      });
      const montage = axes.montage && {
        ...axes.montage,
        positions: axes.montage.positions.map((own) => own ?? undefined),
      };
      return { ...rest, values, axes: { ...axes, montage, edge: axes.edge && Uint8Array.from(axes.edge) } };
    });
  });
  return pieces.flat();
}

/** Other subjects may lack some of the first's channels, and their scatter may call for other draws than were planned. */
function asPlanned(division: Division, planned: StudyShares): Division {
  const { sites, draws, cells } = division;
  const scaled = (draw: number): number => Math.floor((draw * draws) / planned.draws);
  return {
    ...division,
    sites: planned.sites,
    cells: (cells / sites) * planned.sites,
    draws: planned.draws,
    part: ({ from, to }, rows) =>
      from < sites ? division.part({ from, to: Math.min(to, sites) }, rows) : division.part({ from: sites, to: sites }),
    largest: ({ from, to }, thresholds) =>
      scaled(to) > scaled(from)
        ? division.largest({ from: scaled(from), to: scaled(to) }, thresholds)
        : new Float64Array(),
  };
}

export async function computeStudy(
  method: Method,
  request: Fields,
  shares: StudyShares,
  units: Range,
  bench: Bench,
  stage: CurrentStage<Digest>,
): Promise<Computed<Digest>> {
  const { passes, subjects } = shares;
  if (stage.index < passes) {
    const study = await bench.share.attempt((budget) => studyOf(method, request, bench, budget));
    return computeSubjects(study, shares, units, bench, stage);
  }
  const open = async (budget: Budget): Promise<Division> => {
    const study = await studyOf(method, request, bench, budget);
    return asPlanned(stagesOf(method).divide(study, await storedSubjects(stage, passes - 1, budget), budget), shares);
  };
  const before = passes * subjects;
  const earlier = stage.earlier.map((piece) => ({ ...piece, stage: piece.stage - passes }));
  const own = { index: stage.index - passes, first: stage.first - before, earlier };
  const computed = await computeDivided(
    method,
    open,
    shares,
    { from: units.from - before, to: units.to - before },
    bench,
    own,
  );
  return { ...computed, to: computed.to + before };
}

// How an answer about subjects is drawn: its map as any other's, and below it each subject's point at the peak.
import { type Bounds, capitalised, place } from "../place.ts";
import { type Answer, type Columns, confidenceText } from "./answer.ts";
import { type Axis, extentOf, namedAxis, type Values, widened } from "./axes.ts";
import type { Effect } from "./effects.ts";
import { strips } from "./observations.ts";
import type { Drawing } from "./page.ts";
import { GREY, INK, layer, panel, type View } from "./panel.ts";
import { pen, REFERENCE } from "./series.ts";
import { plain } from "./text.ts";

type Mean = Record<"mean" | "meanLower" | "meanUpper", number>;

export interface StudyAnswer extends Answer {
  measure: { name: string; unit?: string };
  subjects: { group?: string; variables?: Record<string, unknown> }[];
  conditions?: (Columns & { label: string })[];
  peak?: { at: Bounds; cell: number; values: number[]; means: Mean[]; conditions?: number[][] };
}

export const isStudy = (answer: Answer): answer is StudyAnswer => "measure" in answer && "subjects" in answer;

export const isOneCell = ({ p, estimate, conditions, groups }: StudyAnswer): boolean =>
  [p ?? estimate ?? (conditions ?? groups)?.[0].mean].flat(3).length === 1;

const DOT = { size: 22, opacity: 0.6 };
const [BAR, MIDDLE] = [
  { type: "rule", color: INK, strokeWidth: 1.4 },
  { ...pen(3, INK).point, size: 45 },
];
const HEIGHT = 150;

const measureTitle = ({ measure: { name, unit } }: StudyAnswer): string =>
  capitalised(unit ? `${name} (${unit.replace(/^u(?=[A-Z])/, "µ")})` : name);
const differenceText = (sides: readonly { label?: string }[] = []): string | undefined =>
  sides.length === 2 ? sides.map(({ label = "" }) => plain(label, 20)).join(" − ") : undefined;
const scoreOf = ({ settings, groups }: StudyAnswer): string | undefined =>
  groups ? undefined : (settings.effect as string);

/** What the map's figure reads. With no one estimate, the levels' or the conditions' means stand in for it. */
export function mapOf({ subjects, conditions, excluded, groups, ...answer }: StudyAnswer): Answer {
  const means = answer.estimate || answer.p ? undefined : (conditions ?? groups);
  const standIns = means?.map(({ label, mean, meanLower, meanUpper }) => ({
    label,
    estimate: mean,
    estimateLower: meanLower,
    estimateUpper: meanUpper,
  }));
  return { ...(answer as Answer), subjects: true, groups: standIns, mean: means?.[0].mean };
}

export function titledEffect(answer: StudyAnswer, effect: Effect): Effect {
  const [score, levels, conditions] = [
    scoreOf(answer),
    differenceText(answer.groups),
    differenceText(answer.conditions),
  ];
  const subject = [capitalised(answer.measure.name), conditions, levels, score && `against ${plain(score, 24)}`]
    .filter(Boolean)
    .join(", ");
  if (effect.name !== "estimate") return { ...effect, subject, title: "Partial η²" };
  const { unit } = answer.measure;
  const isContrast = answer.estimate !== undefined && Boolean(levels ?? conditions);
  const title = score
    ? `Slope${unit ? ` (${unit} a unit)` : ""}`
    : isContrast
      ? `Difference${unit ? ` (${unit})` : ""}`
      : measureTitle(answer);
  return { ...effect, subject, title, isSigned: Boolean(score) || isContrast || answer.p !== undefined };
}

const axisOver = (title: string, lists: readonly Values[]): Axis => ({ title, domain: widened(extentOf(lists), 0.06) });
const zeroLine = (y: Axis): View[] => layer(REFERENCE, y.domain[0] < 0 && y.domain[1] > 0 ? [{ y: 0 }] : []);

interface Slot extends Mean {
  label: string;
  values: number[];
}

/** `isJoined` links each subject's points. */
function slotsPanel(
  slots: readonly Slot[],
  titles: [x: string | undefined, y: string],
  isJoined: boolean,
  hasZero: boolean,
): View {
  const width = Math.min(330, 40 + 60 * slots.length);
  const ends = slots.map(({ meanLower, meanUpper }) => [meanLower, meanUpper]);
  const y = axisOver(titles[1], [...slots.map(({ values }) => values), ...ends, hasZero ? [0] : []]);
  const dots = slots.map(({ values }, i) => strips([values], [i - 0.1], isJoined ? 0.1 : 0.3));
  const links = isJoined
    ? dots.slice(1).flatMap((later, i) => later.map(({ x, y }, s) => ({ ...dots[i][s], x2: x, y2: y })))
    : [];
  const labels = slots.map(({ label }) => plain(label, 20));
  return panel({ x: namedAxis(titles[0], labels, width), y, width, height: HEIGHT }, [
    ...(hasZero ? zeroLine(y) : []),
    ...layer({ type: "rule", color: GREY, opacity: 0.35, strokeWidth: 0.7 }, links),
    ...dots.flatMap((own, i) => layer({ ...pen(isJoined ? 0 : i).point, ...DOT }, own)),
    ...layer(
      BAR,
      ends.map(([lower, upper], i) => ({ x: i + 0.25, y: lower, y2: upper })),
    ),
    ...layer(
      MIDDLE,
      slots.map(({ mean }, i) => ({ x: i + 0.25, y: mean })),
    ),
  ]);
}

const cellOf = (values: unknown, cell: number): number => (values as number[][][]).flat(2)[cell];

function scatterPanel(answer: StudyAnswer, score: string, title: string): View {
  const { values, cell } = answer.peak as NonNullable<StudyAnswer["peak"]>;
  const scores = answer.subjects.map(({ variables }) => Number(variables?.[score]));
  const slope = cellOf(answer.estimate, cell);
  // A line through ranks must not follow an outlier.
  const offsets = values.map((value, s) => value - slope * scores[s]).sort((a, b) => a - b);
  const level =
    answer.df || !answer.p ? offsets.reduce((a, b) => a + b) / offsets.length : offsets[offsets.length >> 1];
  const line = extentOf([scores]).map((x) => ({ x, y: level + slope * x }));
  const y = axisOver(title, [values, line.map(({ y }) => y)]);
  return panel({ x: axisOver(plain(score, 40), [scores]), y, width: 220, height: HEIGHT }, [
    ...zeroLine(y),
    ...layer(
      { ...pen(0).point, ...DOT },
      values.map((value, s) => ({ x: scores[s], y: value })),
    ),
    ...layer(pen(0, INK).line, line),
  ]);
}

function peakPanels(answer: StudyAnswer): View[] {
  const { subjects, groups, conditions = [], settings } = answer;
  const peak = answer.peak as NonNullable<StudyAnswer["peak"]>;
  const [score, difference] = [scoreOf(answer), differenceText(conditions)];
  const byCondition = conditions.map(({ label, mean, meanLower, meanUpper }, c): Slot => {
    const [middle, lower, upper] = [mean, meanLower, meanUpper].map((values) => cellOf(values, peak.cell));
    return { label, values: peak.conditions?.[c] ?? [], mean: middle, meanLower: lower, meanUpper: upper };
  });
  const first = byCondition.length > 0 ? [slotsPanel(byCondition, [undefined, measureTitle(answer)], true, false)] : [];
  if (conditions.length > 2 && !groups) return first;
  const unit = answer.measure.unit ? ` (${answer.measure.unit})` : "";
  const title = difference
    ? difference + unit
    : conditions.length > 2
      ? `Mean of the conditions${unit}`
      : measureTitle(answer);
  if (score) return [...first, scatterPanel(answer, score, title)];
  const byLevel = peak.means.map((mean, g): Slot => {
    const label = groups?.[g].label;
    return { ...mean, label: label ?? "All", values: peak.values.filter((_, s) => subjects[s].group === label) };
  });
  const hasZero = Boolean(difference) || (!groups && answer.p !== undefined);
  return [...first, slotsPanel(byLevel, [groups && plain(settings.effect as string, 30), title], false, hasZero)];
}

/** `map` is absent for an answer of one cell. */
export function withSubjects(answer: StudyAnswer, map: Drawing | undefined): Drawing {
  const { panels = [], key = [], notes = [], width } = map ?? {};
  if (!answer.peak) return { panels, key, notes, width };
  const where = answer.peak.at.fromHz === undefined && !map ? "" : ` at ${place(answer.peak.at)}`;
  const covariates = [answer.settings.covariates ?? []].flat() as string[];
  const own = [
    `Each point is a subject${where}${map ? `, which was picked as the ${answer.p ? "clearest" : "largest"}` : ""}.`,
    map &&
      answer.p &&
      !cellOf(answer.significant, answer.peak.cell) &&
      "It is not significant: the clearest of many can look like this by chance.",
    covariates.length > 0 &&
      `The ${answer.conditions ? "last panel's " : ""}points are adjusted for ${plain(covariates.join(", "), 60)}.`,
  ];
  const hasMeans = answer.conditions !== undefined || !scoreOf(answer);
  return {
    panels: [...panels, { hconcat: peakPanels(answer), spacing: 24 }],
    key: [
      ...key,
      { label: "Subject", marks: [{ ...pen(0).point, ...DOT }] },
      ...(hasMeans ? [{ label: `Mean, ${confidenceText(answer)} interval`, marks: [BAR, MIDDLE] }] : []),
    ],
    notes: [...notes, own.filter(Boolean).join(" ")],
    width,
  };
}

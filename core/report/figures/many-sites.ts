// The figure of many channels or pairs: where the effect is, and then all of its cells.
import { type Budget, inTurn } from "../../budget.ts";
import { channelText, sitesText } from "../place.ts";
import { type Answer, column, gridOf, siteNames } from "./answer.ts";
import { type Contrast, coloursOf, contrastsOf } from "./contrast.ts";
import type { Effect } from "./effects.ts";
import { frontToBack, onHead, type Point } from "./head.ts";
import { BAR_ROOM } from "./heat-map.ts";
import { matrixView, SPOT } from "./matrix.ts";
import type { Drawing } from "./page.ts";
import { tiled } from "./panel.ts";
import { MOST_ACROSS, scalpMaps } from "./scalp.ts";
import { bySite, inOrderOfSize, selectionsOf } from "./selections.ts";
import { siteRows, smallMaps, WIDE } from "./site-maps.ts";
import { mapKey, timeMap } from "./time-frequency.ts";

const [MOST_LARGE_MAPS, MOST_SMALL_MAPS, MOST_PAIR_ROWS, MOST_GROUPS] = [6, 144, 90, 4];

type Points = (Point | undefined)[] | undefined;

function pointsOf({ layout }: Answer, channels: readonly string[]): Points {
  const positions = new Map(Object.entries(layout?.positions ?? {}));
  return onHead(channels.map((name) => positions.get(name)));
}

/** Scalp maps, or matrices; and the site where each is largest. */
function overview(answer: Answer, contrast: Contrast, points: Points, budget: Budget): Drawing & { peaks: number[] } {
  const { pairs, channels = [] } = answer;
  const ends = [...new Set(pairs?.flat())];
  const { selections, note } = selectionsOf(answer, contrast, pairs ? (ends.length > 24 ? 3 : 6) : 2 * MOST_ACROSS);
  const [significant, names] = [column(answer, "significant"), siteNames(answer)];
  const means = selections.map((selection) => bySite(answer, contrast.values, selection, significant));
  const peaks = means.map((own) => inOrderOfSize(own, contrast).at(0));
  const found = { peaks: peaks.filter((site) => site !== undefined) };
  const shared = coloursOf(
    contrast,
    means.map(({ values }) => values),
  );
  const coloursFor = (values: Float64Array): typeof shared =>
    contrast.scale === "level" ? coloursOf(contrast, [values]) : shared;
  const isMean = selections.some(({ rows, columns }) => rows.length * columns.length > 1);
  const notes = [isMean && `Each ${pairs ? "matrix" : "head"} shows the mean over its range.`, note].filter(
    (line) => typeof line === "string",
  );
  if (pairs && pairs.length > 2) {
    const order = frontToBack(pointsOf(answer, ends) ?? ends.map(() => undefined)).map((i) => channelText(ends[i]));
    const nextBudget = inTurn(budget);
    const panels = means.map(({ values, significant }, i) => {
      const cells = pairs.map(([x, y], site) => ({
        x: channelText(x),
        y: channelText(y),
        value: values[site],
        significant: significant[site],
      }));
      const title = [contrast.label ?? [], selections[i].title].flat().join(", ");
      return matrixView(
        { pairs: cells, channels: order },
        coloursFor(values),
        { title, leastSide: means.length > 1 ? 170 : 320 },
        nextBudget(),
      );
    });
    const key = means.some((own) => own.significant.includes(true)) ? [{ ...SPOT, label: "Significant pair" }] : [];
    return { ...found, panels: tiled(panels, ends.length > 24 ? 1 : 2), key, notes };
  }
  if (!points) return { ...found, panels: [], key: [] };
  const maps = means.map((own, i) => ({
    ...own,
    title: [...selections[i].title, ...(peaks[i] === undefined ? [] : [`largest at ${names[peaks[i]]}`])],
    colours: coloursFor(own.values),
  }));
  for (const { colours } of maps) colours.axis.title = [contrast.title, contrast.label ?? []].flat().join(": ");
  const unplaced = channels.filter((_, site) => !points[site]);
  if (unplaced.length > 0) notes.push(`Not on the head, for want of a position: ${sitesText({ channels: unplaced })}.`);
  return { ...found, ...scalpMaps(points, maps, budget, WIDE - 20), notes };
}

function timeMaps(answer: Answer, contrast: Contrast, points: Points, peaks: number[], budget: Budget): Drawing {
  const [names, { rows, columns }] = [siteNames(answer), gridOf(answer)];
  const isFew = names.length <= MOST_LARGE_MAPS;
  const shown = isFew ? [...names.keys()] : [...new Set(peaks)].slice(0, 2);
  const [colours, nextBudget] = [coloursOf(contrast, [contrast.values]), inTurn(budget)];
  const size = shown.length > 1 ? { width: 175, height: 110 } : { width: 300, height: 120 };
  const large = shown.map((site) => {
    const values = contrast.values.subarray(site * rows * columns, (site + 1) * rows * columns);
    const title = [names[site], contrast.label ?? []].flat().join(": ");
    return timeMap(answer, { title, values, colours, site, ...size }, nextBudget());
  });
  const hasSmall = !isFew && names.length <= MOST_SMALL_MAPS;
  return {
    panels: [
      ...tiled(large, 2),
      ...(hasSmall ? [smallMaps(answer, contrast.values, colours, points, nextBudget())] : []),
    ],
    key: [],
    notes: hasSmall ? ["The small maps have the axes of the large."] : [],
  };
}

export function manySites(answer: Answer, effect: Effect | undefined, budget: Budget): Drawing {
  const { channels, pairs = [] } = answer;
  const { rows, columns } = gridOf(answer);
  const points = pointsOf(answer, channels ?? []);
  const order = points ? frontToBack(points) : [...siteNames(answer).keys()];
  const contrasts = contrastsOf(answer, effect);
  const parts = contrasts.slice(0, MOST_GROUPS).flatMap((contrast): Drawing[] => {
    const { peaks, ...where } = overview(answer, contrast, points, budget);
    const key = mapKey(answer, [contrast.values]);
    if (rows > 1 && columns > 1) return [where, { ...timeMaps(answer, contrast, points, peaks, budget), key }];
    const isShown = answer.bands !== undefined || rows * columns <= 4;
    if (where.panels.length > 0 && ((isShown && columns === 1) || pairs.length > MOST_PAIR_ROWS)) return [where];
    return [
      where,
      { panels: [siteRows(answer, contrast, order, budget)], key: mapKey(answer, [contrast.values], columns > 1) },
    ];
  });
  const more = contrasts.length > MOST_GROUPS ? [`Only the first ${MOST_GROUPS} groups are drawn.`] : [];
  const notes = new Set([...parts.flatMap((part) => part.notes ?? []), ...more]);
  return {
    panels: parts.flatMap(({ panels }) => panels),
    key: [...new Map(parts.flatMap(({ key }) => key).map((entry) => [entry.label, entry])).values()],
    notes: notes.size > 0 ? [[...notes].join(" ")] : [],
    width: WIDE + BAR_ROOM,
  };
}

// From the cells of every site to the answer's columns, fields and warnings.
import { SpecstatError } from "../errors.ts";
import type { CellMap, CellSource } from "./cell-map.ts";
import type { Division, Range } from "./division.ts";
import { channelsOfSite, siteCount } from "./montage.ts";
import {
  type AnswerColumns,
  affordColumns,
  affordPart,
  type CellValues,
  cellsOf,
  collectPart,
  joinedParts,
  type Part,
} from "./part.ts";
import { cellsWarning, Sheet } from "./sheet.ts";
import { mergedWarnings } from "./site-warnings.ts";

export interface ResultShape extends AnswerColumns {
  /** Why a cell might have no value, where the usual reasons do not say. */
  degenerate?: string;
}

export type Fields = Record<string, unknown> & { settings?: Record<string, unknown> };

export class Results {
  readonly sheet: Sheet;
  private readonly groupSheets: Sheet[];
  private readonly part: Part;
  private readonly map: CellMap;

  /** Refuses a request in which no cell could be computed, and warns of the cells that could not. */
  constructor(part: Part, { columns, groupColumns = {}, degenerate }: ResultShape, map: CellMap, field: string) {
    const { axes, warnings } = map;
    const { montage } = axes;
    this.part = part;
    this.map = map;
    this.sheet = new Sheet(columns, axes.cells, part.sheets[0]);
    this.groupSheets = part.sheets.slice(1).map((values) => new Sheet(groupColumns, axes.cells, values));
    const raised = part.sites.flatMap((report, site) => report.warnings.map((warning) => ({ ...warning, site })));
    warnings.push(...mergedWarnings(raised, montage));

    const { computed } = part.numbers;
    if (!computed.includes(0)) return;
    const cause = degenerate ?? "a signal has no power there, or the observations are all the same or lie on one line";
    if (!computed.includes(1)) {
      const detail = `Nothing can be computed from these data: ${cause}. Check that the signals are real measurements, each different from the others.`;
      throw new SpecstatError("degenerate-data", field, detail);
    }
    const isFlat = (cell: number): boolean | undefined =>
      montage &&
      channelsOfSite(montage, Math.floor(cell / (axes.rows * axes.columns))).some((own) => montage.flat.includes(own));
    // The answer already accounts for flat channels, and marks the cells at an edge.
    const isAtEdge = (cell: number): boolean => Boolean(axes.edge?.[cell % axes.edge.length]);
    const missing = [...computed.keys()].filter((cell) => !computed[cell] && !isFlat(cell) && !isAtEdge(cell));
    const message = `Some cells are null and left out of any correction: ${cause}.`;
    if (missing.length > 0) warnings.push(cellsWarning({ code: "undefined-cells", message }, missing, axes));
  }

  /** With several sites, a field has one value for each. */
  private fields(): Fields {
    const each = this.part.sites.map(({ fields }): Fields => fields ?? {});
    if (!this.map.axes.montage) return each[0];
    const names = new Set(each.flatMap((own) => Object.keys(own).filter((name) => own[name] !== undefined)));
    const listed = [...names].map((name) => [name, each.map((own) => own[name] ?? null)]);
    return { ...Object.fromEntries(listed), settings: each.find(({ settings }) => settings)?.settings };
  }

  answer(significant?: Float64Array): Fields {
    const { axes, groups, warnings } = this.map;
    for (const [caution, raised] of this.part.cautions) {
      const cells = caution.ifSignificant ? raised.filter((cell) => significant?.[cell]) : raised;
      if (cells.length > (caution.leastShare ?? 0) * axes.cells) warnings.push(cellsWarning(caution, cells, axes));
    }
    const labelled = groups.map(({ label }, g) => ({
      ...(label !== undefined && { label }),
      ...this.groupSheets[g]?.columns(axes),
    }));
    return {
      ...this.sheet.columns(axes),
      ...(labelled.some((group) => Object.keys(group).length > 0) && { groups: labelled }),
      ...this.fields(),
    };
  }
}

/** The work of a method without p-values. `conclude` may add to the columns, the warnings and the fields. */
export function estimateMap<Values extends CellValues<ResultShape["columns"], ResultShape["columns"]>>(
  map: CellMap,
  source: CellSource<Values | undefined>,
  shape: ResultShape,
  conclude?: (sheet: Sheet, fields: Fields[]) => Fields | undefined,
): Division<Fields> {
  const all = { from: 0, to: siteCount(map.axes.montage) };
  const affordSites = (sites: Range, rows?: Range): void => {
    affordColumns(map, shape, cellsOf(map, sites, rows));
    source.afford(sites, 1);
  };
  const part: Division["part"] = (sites, rows) => {
    affordSites(sites, rows);
    return collectPart(map, source, shape, cellsOf(map, sites, rows));
  };
  const answerOf = (whole: Part): Fields => {
    const results = new Results(whole, shape, map, source.field);
    const late = conclude?.(
      results.sheet,
      whole.sites.map(({ fields }) => fields ?? {}),
    );
    return { ...results.answer(), ...late };
  };
  return {
    sites: all.to,
    rows: map.axes.rows,
    cells: map.axes.cells,
    draws: 0,
    afford(work) {
      if ("sites" in work) affordSites(work.sites, work.rows);
      if ("answer" in work) affordColumns(map, shape, cellsOf(map, all));
    },
    blocks: () => 0,
    part,
    largest: () => new Float64Array(),
    answer(parts) {
      for (const own of parts) affordPart(map, own);
      return answerOf(joinedParts(parts));
    },
    whole: () => answerOf(part(all)),
  };
}

// Columns that only a figure of one spectrum needs, such as each group's interval. A map of many channels or times has no room for them.
import { z } from "zod";
import type { Analysis } from "./analysis.ts";
import type { CellSource } from "./cell-map.ts";

export const OF_SPECTRA = z.registry();

export interface Detailed {
  groups?: object[];
  /** Each group's values of those columns. `isBand` says that the cell is one of a few bands. */
  details?(alpha: number, isBand: boolean): object[];
}

export function withSpectrumColumns<Values>(
  source: CellSource<Values | undefined>,
  groupColumns: z.ZodRawShape | undefined,
  { axes, groups, budget }: Analysis,
  alpha: number,
): { source: CellSource<Values | undefined>; groupColumns?: z.ZodRawShape } {
  const all = Object.entries(groupColumns ?? {});
  const usual = all.filter(([, column]) => !OF_SPECTRA.has(column));
  if (usual.length === all.length) return { source, groupColumns };
  if (axes.montage || axes.times) return { source, groupColumns: Object.fromEntries(usual) };
  const values = axes.cells * groups.reduce((total, { n }) => total + n, 0);
  budget.spend(
    { bytes: axes.bands ? 64 * values : 0, operations: 100 * values },
    "Ask for fewer frequencies or bands.",
  );
  const walk: typeof source.walk = (site, report) =>
    source.walk(site, (cell, own) => {
      const { groups: each, details } = (own ?? {}) as Detailed;
      for (const [g, more] of (details?.(alpha, axes.bands !== undefined) ?? []).entries())
        Object.assign(each?.[g] ?? {}, more);
      report(cell, own);
    });
  return { source: { ...source, walk }, groupColumns };
}

// What a test across subjects found, in the form that its sentence needs.
import type { Finding, StudyFindings } from "../../report/subjects-sentence.ts";
import { clustersOf } from "../../stats/clusters.ts";
import { neighbourhoodOf, regionOf } from "../regions.ts";
import type { InferenceRequest } from "../schema/request.ts";
import type { TestOutcome } from "../test-map.ts";
import { measureAnswer } from "./answer.ts";
import type { Sample } from "./sample.ts";

type Found = Finding & { cell: number };

const stronger = (a: Found, b: Found): number =>
  Number(a.values.log10P) - Number(b.values.log10P) ||
  Math.abs(Number(b.values.effectSize)) - Math.abs(Number(a.values.effectSize));

/** The connected significant cells of each sign, the strongest first; or the one cell that was tested. */
export function findingsOf({ axes }: Sample, outcome: TestOutcome, { adjacency }: InferenceRequest): Found[] {
  const { sheet, significant, regions, tested, strongest } = outcome;
  const signOf = (cell: number): number => (Number(sheet.at(cell).effectSize) < 0 ? -1 : 1);
  const marks = significant.map((flag, cell) => flag && signOf(cell));
  const sets =
    tested === 1 ? [[strongest.cell]] : clustersOf(marks, neighbourhoodOf(axes, adjacency)).map(({ cells }) => cells);
  const bandsOf = (cells: readonly number[]): string[] | undefined => {
    const rows = new Set(cells.map((cell) => Math.floor(cell / axes.columns) % axes.rows));
    return axes.bands?.filter((_, row) => rows.has(row)).map(({ name }) => name);
  };
  const found = sets.map((cells): Found => {
    const where = regionOf(cells, axes);
    const each = cells.map((cell) => ({ cell, values: sheet.at(cell) }) as Found);
    const { cell, values } = each.reduce((best, other) => (stronger(other, best) < 0 ? other : best));
    const isSame = ({ mass, p, ...other }: (typeof regions)[number]): boolean =>
      mass !== undefined && Math.sign(mass) === signOf(cell) && JSON.stringify(other) === JSON.stringify(where);
    return {
      cell,
      values,
      where: { ...where, bands: bandsOf(cells) },
      peak: cells.length > 1 ? { ...regionOf([cell], axes), bands: bandsOf([cell]) } : undefined,
      isSignificant: significant[cell] > 0,
      clusterP: tested > 1 ? regions.find(isSame)?.p : undefined,
    };
  });
  return found.sort((a, b) => (a.clusterP ?? 0) - (b.clusterP ?? 0) || stronger(a, b));
}

export function describedStudy(sample: Sample): StudyFindings["study"] {
  const { axes, study, reduced } = sample;
  const { design, conditions, request } = study;
  const stretches = new Set(
    reduced?.flatMap(({ stretch, epochs }) => (epochs.some((n) => n !== stretch) && stretch) || []),
  );
  const signals = [request.x, request.y].filter((signal) => typeof signal === "string");
  return {
    measure: measureAnswer(sample),
    hasBaseline: request.baseline !== undefined,
    signals,
    conditions: conditions.map(({ label }) => label),
    effect: design.effect && { name: design.effect.name, levels: design.effect.levels },
    covariates: design.covariates.map(({ name }) => name),
    n: design.sizes,
    isEqualised: stretches.size > 0,
    whole: {
      ...regionOf([...Array(axes.cells).keys()], axes),
      bands: axes.bands?.map(({ name }) => name),
    },
  };
}

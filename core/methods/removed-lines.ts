// `removeLines` changes the noise around each line too, so those frequencies cannot be compared with the others.
import type { Analysis } from "../pipeline/analysis.ts";
import { asList } from "../pipeline/schema/fields.ts";
import type { DatasetRequest } from "../pipeline/schema/request.ts";

/** In Hz, or in bins of epochs shorter than a second: how far it empties the spectrum, and how far it shows with no taper. */
const [EMPTIED, UNTAPERED] = [1.5, 3.5];

export const BESIDE_A_REMOVED_LINE = "removeLines has changed the noise there";

/** Whether a cell of this frequency and full width is reached. */
export function besideRemovedLine(
  { groups }: Analysis,
  { removeLines }: Pick<DatasetRequest, "removeLines">,
): (hz: number, widthHz?: number) => boolean {
  const [lines, unit] = [asList(removeLines), Math.max(1, 1 / (groups[0].timing?.seconds ?? 1))];
  return (hz, widthHz = 0) =>
    lines.some((line) => Math.abs(hz - line) < Math.max(UNTAPERED * unit, widthHz / 2 + EMPTIED * unit));
}

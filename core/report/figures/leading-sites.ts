// What the scalp maps or matrices of an answer show, for a terminal: the channels or pairs where each is largest.
import { rounded } from "../place.ts";
import { type Answer, column, siteNames } from "./answer.ts";
import { contrastsOf } from "./contrast.ts";
import { effectOf } from "./effects.ts";
import { bySite, inOrderOfSize, selectionsOf } from "./selections.ts";

const [MOST_RANGES, MOST_NAMED] = [8, 5];

/** A table for each thing that is mapped, with its heading. None, for an answer of one channel or pair. */
export function leadingSites(result: object): { heading: string; rows: string[][] }[] {
  const answer = result as Answer;
  const [names, significant] = [siteNames(answer), column(answer, "significant")];
  if (names.length < 2) return [];
  return contrastsOf(answer, effectOf(answer)).map((contrast) => {
    const rows = selectionsOf(answer, contrast, MOST_RANGES).selections.map((selection) => {
      const means = bySite(answer, contrast.values, selection, significant);
      const leaders = inOrderOfSize(means, contrast).slice(0, MOST_NAMED);
      return [
        selection.title.join(", "),
        ...(significant ? [`${means.significant.filter(Boolean).length} of ${names.length}`] : []),
        leaders.map((site) => `${names[site]} ${rounded(means.values[site], 3)}`).join(", "),
      ];
    });
    return {
      heading: `${[contrast.title, contrast.label ?? []].flat().join(": ")}. Each ${answer.pairs ? "pair" : "channel"}'s mean over the range:`,
      rows: [["range", ...(significant ? ["significant"] : []), "largest"], ...rows],
    };
  });
}

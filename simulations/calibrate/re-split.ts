import type { Dataset } from "../../core/pipeline/dataset/dataset.ts";
import { groupName } from "../../core/pipeline/dataset/screening.ts";
import { shuffled } from "../generators/random.ts";
import { selectedGroup } from "./selection.ts";
import { stretchesOf, stretchesText } from "./stretches.ts";
import { checkPieces, FEWEST_PIECES, type Surrogate } from "./surrogate.ts";

const FEWEST_EACH = 3;

/** Shares of `total` as nearly in proportion to `sizes` as the fewest allows. Equal sizes get equal shares. */
function shares(total: number, sizes: readonly number[]): number[] {
  const all = sizes.reduce((a, b) => a + b);
  const each = sizes.map((size) => Math.max(FEWEST_EACH, Math.floor((total * size) / all)));
  while (each.reduce((a, b) => a + b) > total) each[each.indexOf(Math.max(...each))]--;
  return each;
}

/** One condition alone is split: a pool of all would be a mixture, with a spread that none of them has. */
export function reSplitting({ groups, paired, montage }: Dataset): Surrogate {
  const sizes = groups.map(({ n }) => n);
  const largest = sizes.indexOf(Math.max(...sizes));
  const [source, stretches] = [groups[largest], stretchesOf(groups[largest])];
  const purpose = `in one condition to split it into ${groups.length}`;
  checkPieces(stretches.length, Math.max(FEWEST_PIECES, FEWEST_EACH * groups.length), purpose);
  const counts = shares(stretches.length, sizes);
  const epochs = counts.map((count) => count * stretches[0].length);
  const into = paired ? `${epochs[0]} pairs` : `groups of ${epochs.join(" and ")}`;
  return {
    description: `The epochs of ${groupName(source.label, largest, groups.length)} alone are split at random into ${into}. These differ only by chance, so they cannot show what unequal spread or gain between the real conditions would do.${stretchesText(source, stretches)}`,
    pieces: stretches.length,
    sizes: epochs,
    draw(random) {
      const pile = shuffled(stretches, random);
      return { paired, montage, groups: counts.map((count) => selectedGroup(source, pile.splice(0, count).flat())) };
    },
  };
}

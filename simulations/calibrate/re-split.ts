import type { Dataset } from "../../core/pipeline/dataset/dataset.ts";
import { groupName } from "../../core/pipeline/dataset/screening.ts";
import type { Moment } from "../../core/stats/serial/blocks.ts";
import { type Random, shuffled } from "../generators/random.ts";
import { selectedGroup } from "./selection.ts";
import { stretchesOf, stretchesText } from "./stretches.ts";
import { checkPieces, FEWEST_PIECES, type Surrogate } from "./surrogate.ts";

const FEWEST_EACH = 3;
/** The correlation between the verdicts on two shifts of one square wave, averaged over the shifts. */
const SHIFTS_SHARE = 0.2;

/** Shares of `total` as nearly in proportion to `sizes` as the fewest allows. Equal sizes get equal shares. */
function shares(total: number, sizes: readonly number[]): number[] {
  const all = sizes.reduce((a, b) => a + b);
  const each = sizes.map((size) => Math.max(FEWEST_EACH, Math.floor((total * size) / all)));
  while (each.reduce((a, b) => a + b) > total) each[each.indexOf(Math.max(...each))]--;
  return each;
}

/** The order of the groups, up to each one's count, so that the blocks keep their length where they can. */
function opening(ordered: readonly Moment[], counts: readonly number[], epochsEach: number): number[] {
  const seen = counts.map(() => 0);
  return ordered
    .map(({ group }) => group)
    .filter((group) => seen[group]++ % epochsEach === 0 && seen[group] <= counts[group] * epochsEach);
}

/**
 * One condition alone is split: a pool of all would be a mixture, with a spread that none of them has. `blocks` are the
 * real epochs in time order, if the conditions come in blocks.
 */
export function reSplitting({ groups, paired, montage }: Dataset, blocks: readonly Moment[] | undefined): Surrogate {
  const sizes = groups.map(({ n }) => n);
  const largest = sizes.indexOf(Math.max(...sizes));
  const [source, stretches] = [groups[largest], stretchesOf(groups[largest])];
  const purpose = `in one condition to split it into ${groups.length}`;
  checkPieces(stretches.length, Math.max(FEWEST_PIECES, FEWEST_EACH * groups.length), purpose);
  const counts = shares(stretches.length, sizes);
  const epochs = counts.map((count) => count * stretches[0].length);
  const pattern = blocks && opening(blocks, counts, stretches[0].length);
  const dealt = (random: Random): number[][][] => {
    if (!pattern) {
      const pile = shuffled(stretches, random);
      return counts.map((count) => pile.splice(0, count));
    }
    const shift = random.integer(pattern.length);
    const used = stretches.slice(0, pattern.length);
    return counts.map((_, group) => used.filter((_, i) => pattern[(i + shift) % pattern.length] === group));
  };
  const into = paired ? `${epochs[0]} pairs` : `groups of ${epochs.join(" and ")}`;
  const how = pattern
    ? `stay in time order, and are split into ${into} by as much of the real blocks as fits, started at a random point`
    : `are split at random into ${into}`;
  return {
    description: `The epochs of ${groupName(source.label, largest, groups.length)} alone ${how}. These differ only by chance, so they cannot show what unequal spread or gain between the real conditions would do.${stretchesText(source, stretches)}`,
    pieces: stretches.length,
    ...(pattern && { sharing: SHIFTS_SHARE }),
    sizes: epochs,
    draw: (random) => ({ paired, montage, groups: dealt(random).map((own) => selectedGroup(source, own.flat())) }),
  };
}

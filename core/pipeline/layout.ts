// Where a request's channels lie, and which are neighbours.
import type { z } from "zod";
import { SpecstatError, type Warning } from "../errors.ts";
import { plainName } from "../signals/channels.ts";
import { areStandardNames, type Position, standardPosition } from "../signals/electrodes.ts";
import { distance, neighbouringSensors } from "../signals/neighbours.ts";
import type { Channel } from "../signals/recording.ts";
import { listed, quoted } from "../suggestions.ts";
import type { Montage } from "./montage.ts";
import { asPairs, type channelFields } from "./schema/channels.ts";

type LayoutRequest = z.output<typeof channelFields.layout>;
type Placed = Pick<Channel, "name" | "position">;

/** On a head of radius 1. Diagonal places of the 10-20 system are nearer than this; C3 and C4 are not. */
const FARTHEST_NEIGHBOURS = 1.03;

function finder(channels: readonly Placed[]): (name: string | number) => number | undefined {
  const [exact, plain] = [String, plainName].map((key) => new Map(channels.map(({ name }, i) => [key(name), i])));
  return (name) => exact.get(String(name)) ?? plain.get(plainName(String(name)));
}

/** A layout may cover a whole cap, of which the request takes a part; but it must name something of the request. */
function checkNamesSome(names: readonly (string | number)[], channels: readonly Placed[], field: string): void {
  const find = finder(channels);
  if (names.some((name) => find(name) !== undefined)) return;
  const some = (all: readonly (string | number)[]): string => listed([...new Set(all.map(String))].map(quoted), 6);
  const detail = `${field} names no channel of this request. It has ${some(names) || "none"}, and the channels are ${some(channels.map(({ name }) => name))}. Use the channels' names, or leave layout out.`;
  throw new SpecstatError("unknown-channel", field, detail);
}

function givenPositions(given: Record<string, number[]>, channels: readonly Placed[]): Montage["positions"] {
  checkNamesSome(Object.keys(given), channels, "layout.positions");
  const [find, positions] = [finder(channels), channels.map((): Position | undefined => undefined)];
  for (const [name, [x, y, z = 0]] of Object.entries(given)) {
    const index = find(name);
    if (index !== undefined) positions[index] = [x, y, z];
  }
  return positions;
}

function givenNeighbours(given: (string | number)[][], channels: readonly Placed[]): Montage["neighbours"] {
  if (given.length > 0) checkNamesSome(given.flat(), channels, "layout.neighbours");
  const find = finder(channels);
  const pairs = given.flatMap((names): [number, number][] => {
    const [a, b] = names.map(find);
    return a === undefined || b === undefined || a === b ? [] : [[Math.min(a, b), Math.max(a, b)]];
  });
  return [...new Map(pairs.map((pair) => [`${pair}`, pair])).values()];
}

/** `cap` is the names of all the brain channels that these were taken from. */
export function layOut(
  channels: readonly Placed[],
  cap: readonly string[],
  layout: LayoutRequest,
  warnings: Warning[],
): Pick<Montage, "positions" | "neighbours"> {
  const isStandard = areStandardNames(cap);
  const standard = channels.map(({ name }) => (isStandard ? standardPosition(name) : undefined));
  const stated = channels.map(({ position }) => position);
  const placed = (some: Montage["positions"]): number => some.filter(Boolean).length;
  const usual = 2 * placed(stated) > placed(standard) ? stated : standard;
  const positions = layout?.positions ? givenPositions(layout.positions, channels) : usual;
  if (layout?.neighbours) return { positions, neighbours: givenNeighbours(asPairs(layout.neighbours), channels) };
  if (channels.length > 1 && placed(positions) === 0) {
    const message =
      "The channels have no positions and no 10-05 names, so none has a neighbour: regions and clusters stay within one channel, and there is no scalp map. Give layout.positions or layout.neighbours.";
    warnings.push({ code: "no-neighbours", message });
  }
  // With few channels, the nearest may be across the head.
  const isNear = ([a, b]: [number, number]): boolean =>
    layout?.positions !== undefined ||
    !(standard[a] && standard[b] && distance(standard[a], standard[b]) > FARTHEST_NEIGHBOURS);
  return { positions, neighbours: neighbouringSensors(positions).filter(isNear) };
}

/** For a correction that draws on neighbours. */
export function warnOfLoneChannels({ channels, neighbours }: Montage, warnings: Warning[]): void {
  const joined = new Set(neighbours.flat());
  const lone = channels.filter((_, i) => !joined.has(i));
  if (lone.length === 0 || channels.length < 2 || warnings.some(({ code }) => code === "no-neighbours")) return;
  const message = `These channels have no neighbour, so an effect there gains nothing from other channels: ${listed(lone)}. The error rate is not affected. To join them, give layout.positions or layout.neighbours.`;
  warnings.push({ code: "no-neighbours", message });
}

// The channels of a request. A site is what a method is run on: one of them, or one pair.
import type { Position } from "../signals/electrodes.ts";

export interface Montage {
  channels: string[];
  /** With `pairs`: x and y of each site, as places in `channels`. Otherwise each channel is a site. */
  pairs?: [number, number][];
  positions: (Position | undefined)[];
  /** Pairs of places in `channels`. */
  neighbours: [number, number][];
  /** Places of the channels that hold no signal. Their sites have null cells. */
  flat: number[];
}

export function siteCount(montage: Montage | undefined): number {
  return montage ? (montage.pairs ?? montage.channels).length : 1;
}

export function channelsOfSite({ pairs }: Montage, site: number): number[] {
  return pairs?.[site] ?? [site];
}

/** The names of these sites, as an answer or a region lists them. */
export function namesOfSites(
  montage: Montage,
  sites: readonly number[],
): { channels: string[] } | { pairs: string[][] } {
  const names = sites.map((site) => channelsOfSite(montage, site).map((channel) => montage.channels[channel]));
  return montage.pairs ? { pairs: names } : { channels: names.flat() };
}

/** For each site, its neighbours. Two pairs are neighbours if they share a channel and their other channels are. */
export function siteNeighbours({ channels, pairs, neighbours }: Montage): number[][] {
  const around = channels.map((): number[] => []);
  for (const [a, b] of neighbours) {
    around[a].push(b);
    around[b].push(a);
  }
  if (!pairs) return around;
  const key = (a: number, b: number): number => Math.min(a, b) * channels.length + Math.max(a, b);
  const sites = new Map(pairs.map(([x, y], site) => [key(x, y), site]));
  const moved = (from: number, kept: number): number[] => around[from].flatMap((to) => sites.get(key(to, kept)) ?? []);
  return pairs.map(([x, y]) => [...moved(x, y), ...moved(y, x)]);
}

/** What an answer says of its channels. */
export function montageAnswer(montage: Montage): Record<string, unknown> {
  const { channels, positions, neighbours } = montage;
  const placed = positions.flatMap((position, i) =>
    position ? [[channels[i], position.map((value) => Number(value.toPrecision(6)) + 0)]] : [],
  );
  return {
    ...namesOfSites(montage, [...Array(siteCount(montage)).keys()]),
    layout: {
      neighbours: neighbours.map((pair) => pair.map((channel) => channels[channel])),
      positions: Object.fromEntries(placed),
    },
  };
}

// Runs the trials on people at rest, and counts the requests with a significant cell.

import { findMethod, run } from "../../core/index.ts";
import { tInverseSf } from "../../core/numerics/tails/t.ts";
import { createRandom } from "../generators/random.ts";
import { unlessRefused } from "../harness/replicates.ts";
import { binomialInterval, verdictOf } from "../harness/verdict.ts";
import { ALPHA_BAND, groupsFor, type Rest } from "./designs.ts";
import type { Trial } from "./trials.ts";

const ALPHA = 0.05;

/** Of one person's requests: how many were answered, and how many had a significant cell, as asked and with the remedy off. */
export interface Count {
  name: string;
  requests: number;
  found: number;
  foundPlain: number;
}

export interface RestingRate {
  method: string;
  asks: string;
  design: string;
  /** Whether a significant cell is a true one. */
  hasEffect: boolean;
  requests: number;
  rate: number;
  /** 95%. It allows for one person's channels being alike. */
  interval: [number, number];
  plainRate?: number;
  isLiberal: boolean;
  people: Count[];
}

/** The signals of each request: each channel, with the one half the list away or a stranger's as y. */
function signalsFor({ method, design, isWholeHead }: Trial, own: Rest, strangers: readonly Rest[]): object[] {
  const { name, samples, channels, seconds, sampleRate } = own;
  if (!design) {
    return strangers.flatMap((stranger) => {
      const length = Math.min(seconds, stranger.seconds) * sampleRate;
      return samples
        .slice(0, stranger.samples.length)
        .map((x, c) => ({ x: x.subarray(0, length), y: stranger.samples[c].subarray(0, length) }));
    });
  }
  const takesY = findMethod(method).stages?.input.signals.includes("y");
  if (seconds < design.leastSeconds || (takesY && samples.length < 2)) return [];
  const random = (channel: string): ReturnType<typeof createRandom> => createRandom(design.name, name, channel);
  if (isWholeHead) return [{ channels, ...groupsFor(design, own, samples, (x) => ({ x }), random("all")) }];
  return samples.flatMap((x, c) => {
    const signals = takesY ? [x, samples[(c + (samples.length >> 1)) % samples.length]] : [x];
    return Array.from({ length: design.starts ?? 1 }, (_, start) =>
      groupsFor(design, own, signals, ([x, y]) => ({ x, ...(y && { y }) }), random(channels[c]), start),
    );
  });
}

function countFor(trial: Trial, person: number, own: Rest, strangers: readonly Rest[]): Count {
  const { method, request, design, plain } = trial;
  const finds = (fields: object): boolean | undefined =>
    unlessRefused(() => {
      const answer = run(method, { sampleRate: own.sampleRate, epochs: { seconds: 1 }, ...request, ...fields });
      const { regions } = answer as unknown as { regions: { fromHz: number; toHz: number }[] };
      return regions.some(
        ({ fromHz, toHz }) => !design?.doublesAlpha || (fromHz <= ALPHA_BAND[1] && toHz >= ALPHA_BAND[0]),
      );
    });
  const count = { name: own.name, requests: 0, found: 0, foundPlain: 0 };
  for (const [channel, signals] of signalsFor(trial, own, strangers).entries()) {
    if (trial.isSparse && channel % 4 !== person % 4) continue;
    const isFound = finds(signals);
    if (isFound === undefined) continue;
    count.requests++;
    count.found += +isFound;
    if (plain && finds({ ...signals, ...plain })) count.foundPlain++;
  }
  return count;
}

/** Korn and Graubard (1998): a binomial interval on as many trials as the spread between people shows the requests to be worth. */
function intervalOf(people: readonly Count[], requests: number, rate: number): [number, number] {
  const n = people.length;
  const squares = people.reduce((total, { found, requests: own }) => total + (found - rate * own) ** 2, 0);
  const variance = (n * squares) / (n - 1) / requests ** 2;
  const forFewPeople = n > 1 ? (tInverseSf(0.025, requests - 1) / tInverseSf(0.025, n - 1)) ** 2 : 0;
  const worth = Math.max(n, forFewPeople * Math.min(requests, (rate * (1 - rate)) / variance || 0));
  return binomialInterval(rate * worth, worth);
}

/** One pair's channels are much alike, so with one stranger each the rate would rest on too few chances. */
const MOST_STRANGERS = 8;

/** The next people in the list, wrapping round, but not so many that a pair would come twice. */
function strangersOf(person: number, rests: readonly Rest[]): Rest[] {
  const others = [...rests.slice(person + 1), ...rests.slice(0, person)].filter(
    ({ sampleRate }) => sampleRate === rests[person].sampleRate,
  );
  return others.slice(0, Math.min(MOST_STRANGERS, Math.max(1, others.length >> 1)));
}

/** Nothing if no recording suits the trial. */
export function restingRate(trial: Trial, rests: readonly Rest[]): RestingRate | undefined {
  const people = rests
    .map((own, i) => countFor(trial, i, own, strangersOf(i, rests)))
    .filter(({ requests }) => requests > 0);
  const [requests, found, foundPlain] = (["requests", "found", "foundPlain"] as const).map((name) =>
    people.reduce((total, count) => total + count[name], 0),
  );
  if (requests === 0) return undefined;
  const { method, asks, design, isWholeHead, plain } = trial;
  const [interval, hasEffect] = [intervalOf(people, requests, found / requests), Boolean(design?.doublesAlpha)];
  return {
    method,
    asks: isWholeHead ? `${asks}, all channels at once` : asks,
    design: design?.name ?? "strangers",
    hasEffect,
    requests,
    rate: found / requests,
    interval,
    ...(plain && { plainRate: foundPlain / requests }),
    isLiberal: !hasEffect && verdictOf(interval, ALPHA) === "liberal",
    people,
  };
}

// One dead channel among many must neither stop the request nor take the others' epochs with it.
import { SpecstatError, type Warning } from "../../errors.ts";
import { listed, quoted } from "../../suggestions.ts";
import type { Rules } from "../input.ts";
import { channelsOfSite, type Montage, siteCount } from "../montage.ts";
import type { CandidateGroup, CandidateSignal } from "./candidates.ts";

/** For each epoch, whether the channel would cost it. */
const losses = ({ faults }: CandidateSignal, { dropsFlatEpochs }: Rules): boolean[] =>
  faults.map((fault) => fault === "missing" || fault === "bad" || (fault === "flat" && Boolean(dropsFlatEpochs)));

/** The channels that are constant or missing throughout, or that would cost most of the epochs that others could use. */
function deadChannels({ signals }: CandidateGroup, count: number, rules: Rules): number[] {
  const lost = signals.slice(0, count).map((signal) => losses(signal, rules));
  const usable = [...signals[0].faults.keys()].filter(
    (epoch) => signals[0].faults[epoch] !== "outside" && lost.some((own) => !own[epoch]),
  );
  return [...lost.keys()].filter((channel) => {
    const { faults, isFlatAsRecorded } = signals[channel];
    const isEmpty = faults.includes("flat") && !faults.includes(undefined) && !faults.includes("too-large");
    return isEmpty || isFlatAsRecorded || 2 * usable.filter((epoch) => lost[channel][epoch]).length > usable.length;
  });
}

/** Lists the dead channels in the montage, and clears their faults so that screening passes over them. */
export function setAsideFlatChannels(
  groups: readonly CandidateGroup[],
  montage: Omit<Montage, "flat">,
  rules: Rules,
  warnings: Warning[],
): { groups: CandidateGroup[]; montage: Montage } {
  const flat = [...new Set(groups.flatMap((group) => deadChannels(group, montage.channels.length, rules)))];
  const whole = { ...montage, flat: flat.sort((a, b) => a - b) };
  const names = listed(flat.map((channel) => quoted(montage.channels[channel])));
  const isDead = (site: number): boolean => channelsOfSite(whole, site).some((channel) => flat.includes(channel));
  if (flat.length > 0 && [...Array(siteCount(whole)).keys()].every(isDead)) {
    const detail = `These channels are constant or missing, which leaves nothing to analyse: ${names}. Check the channels, their reference, and the part of the recording used.`;
    throw new SpecstatError("flat-signal", "channels", detail);
  }
  const message = `These channels are constant, missing or marked bad in all or most epochs, so their cells are null and left out of any correction: ${names}. A channel is constant if its sensor was off, or if it is the reference.`;
  if (flat.length > 0) warnings.push({ code: "flat-channel", message });
  const cleared = (signal: CandidateSignal): CandidateSignal => ({
    ...signal,
    faults: signal.faults.map((fault) => (fault === "outside" ? fault : undefined)),
    peaks: new Float64Array(signal.peaks.length),
    ranges: undefined,
  });
  return {
    montage: whole,
    groups: groups.map((group) => ({
      ...group,
      signals: group.signals.map((signal, i) => (flat.includes(i) ? cleared(signal) : signal)),
    })),
  };
}

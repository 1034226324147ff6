// Which channels record the brain: from what the file states, and otherwise from their names and units.
import { areStandardNames, standardPosition } from "./electrodes.ts";
import type { Channel } from "./recording.ts";

const OTHER_SENSORS =
  /e[ocmk]g(?!rid)|(?:^|[^a-z])(?:resp|breath|temp(?![a-z]{2})|trig|stim?|status|mark|event|annot|acc|gyr|aux|misc|gsr|eda|ppg|pleth|pulse|spo2|sao2|photo|force|mov|audio|eye|pupil|chin|(?:fdi|apb|adm|ecr|fcr|edc|fds)(?![a-z]))/i;
/** Volts or teslas with any prefix, or counts that were never calibrated. */
const BRAIN_UNITS = /^(?:(?:[a-zµμ]|micro|milli|nano)?(?:v|volts?|t|t\/c?m)|a\.?u\.?|adc|counts?|n\/a|\?|unknown)$/i;

/** False if the file or the name says that it is something else. */
function mayBeBrain({ kind, name, modality, unit }: Channel): boolean {
  if (kind !== "signal" || OTHER_SENSORS.test(name.replace(/[ie]?eeg|ecog|meg/i, " "))) return false;
  if (modality) return ["eeg", "meg", "ieeg"].includes(modality);
  return !unit || BRAIN_UNITS.test(unit.trim()) || standardPosition(name) !== undefined;
}

export interface BrainChannels {
  /** Those marked bad too. */
  brain: Channel[];
  /** Passed over only because their names are not 10-05 names, when the others' are. */
  doubtful: Channel[];
}

export function brainChannels(channels: readonly Channel[]): BrainChannels {
  const possible = channels.filter(mayBeBrain);
  const isCap = areStandardNames(possible.map(({ name }) => name));
  const isSure = ({ name, modality, position }: Channel): boolean =>
    !isCap || Boolean(modality ?? position ?? standardPosition(name)) || /^EEG/i.test(name);
  return { brain: possible.filter(isSure), doubtful: possible.filter((channel) => !isSure(channel)) };
}

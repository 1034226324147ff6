import type { Channel, Modality } from "../recording.ts";
import { kindByName } from "./channel-names.ts";

/** The channel types of BIDS, EDF+, EEGLAB, FieldTrip and XDF, which share most of their words. */
const TYPES: [RegExp, Modality | "marker"][] = [
  [/^eeg$/, "eeg"],
  [/^(?:ieeg|ecog|seeg|dbs|lfp)$/, "ieeg"],
  [/^(?:meg(?:mag|grad|gradaxial|gradplanar|planar|axial)?|mag|grad)$/, "meg"],
  [/^(?:[hv]?eog|eog[hv])$/, "eog"],
  [/^e[ck]g$/, "ecg"],
  [/^emg$/, "emg"],
  [/^(?:trig|trg|(?:analog|digital)?trigger|stim|markers?|status)$/, "marker"],
  [
    /^(?:misc|other|aux|ref(?:mag|grad|planar)?|megref\w*|megother|resp|temp|gsr|eda|ppg|sao2|spo2|pupil|eyegaze|gaze|audio|sound|light|pd|adc|dac|hlu|fiterr|sysclock|acc|accel|accelerometer|gyro|magn|mocap|force|erg|mcg|bio)$/,
    "other",
  ],
];

/** What a stated channel type adds to a channel; nothing if the word is not known. */
export function statedType(type: string | undefined): Partial<Pick<Channel, "kind" | "modality">> {
  const word = (type ?? "").toLowerCase().replace(/[^a-z\d]/g, "");
  const found = TYPES.find(([pattern]) => pattern.test(word))?.[1];
  if (!found) return {};
  return found === "marker" ? { kind: "marker", modality: undefined } : { modality: found };
}

/** Whether a channel holds codes or a signal, and of what. Writers leave a trigger's type at its default, so its name counts too. */
export function kindOf(name: string, type: string | undefined): Pick<Channel, "kind" | "modality"> {
  const stated = statedType(type);
  return stated.kind || kindByName(name) === "marker" ? { kind: "marker" } : { kind: "signal", ...stated };
}

/** An EDF+ label starts with its type: `EEG Fpz-Cz`. Clinical systems put `EEG` before every input, as in `EEG EKG1-REF`. */
export function labelledModality(label: string): Pick<Channel, "modality"> {
  const [first, second] = label.split(" ").map((word) => statedType(/^(?:s[ap]o2|[a-z]+)/i.exec(word)?.[0]).modality);
  const modality = first === "eeg" ? (second ?? first) : first;
  return modality ? { modality } : {};
}

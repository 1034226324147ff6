// What may mislead about where a dataset's signals came from.
import type { Warning } from "../../errors.ts";
import { rounded } from "../../report/place.ts";
import type { Channel, Recording } from "../../signals/recording.ts";
import { listed, quoted } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import { asChannel } from "../schema/signal.ts";
import type { GroupPlan } from "./groups.ts";
import { type FindRecording, type Loaded, resolveChannel } from "./recordings.ts";

/** What the readers found odd, naming the recording when there are several. */
function fileWarnings(used: ReadonlySet<Loaded>): Warning[] {
  return [...used].flatMap(({ name, recording }) =>
    recording.warnings.map(({ code, message }) => ({
      code,
      message: used.size > 1 ? `In ${quoted(name)}: ${message}` : message,
    })),
  );
}

/** Whether the request gives a time that might be meant on the file's own clock, and that would then fall elsewhere. */
function mayMeanStamps(
  { epochs }: GroupPlan,
  { firstSeconds = 0 }: Recording,
  { trials, sampleRate }: Channel,
): boolean {
  if (trials || Math.abs(firstSeconds) * (sampleRate ?? 1) < 1.5) return false;
  const times = [epochs.fromSeconds, epochs.toSeconds, epochs.eventSeconds].flatMap((time) => asList(time));
  return times.some((seconds) => seconds >= firstSeconds);
}

/** The warnings, and the unit of x if its files agree on one. */
export function provenanceOf(
  plans: readonly GroupPlan[],
  used: ReadonlySet<Loaded>,
  find: FindRecording,
): { warnings: Warning[]; unit: string | undefined } {
  const averages = new Set<string>();
  const bad = new Set<string>();
  const origins = new Set<number>();
  /** For each signal, its units in all the groups. */
  const units = plans[0].signals.map(() => new Set<string>());
  for (const plan of plans) {
    for (const [place, { role, field, request, unit }] of plan.signals.entries()) {
      const channel = asChannel(request);
      if (!channel) continue;
      const { recording } = find(channel.recording ?? plan.recording, field);
      const { index, references } = resolveChannel(recording, channel, field);
      if (mayMeanStamps(plan, recording, recording.channels[index])) origins.add(recording.firstSeconds ?? 0);
      for (const i of [index, ...references])
        if (recording.channels[i].bad) bad.add(quoted(recording.channels[i].name));
      if (unit && role !== "given") units[place].add(unit.replace(/^[µμ]/, "u").replace(/v$/, "V"));
      if (asList(channel.reference)[0] === "average")
        averages.add(
          listed(
            references.map((i) => recording.channels[i].name),
            300,
          ),
        );
    }
  }
  const warnings = [
    ...fileWarnings(used),
    ...(bad.size > 0
      ? [
          {
            code: "bad-channel",
            message: `These channels are marked bad, and were used because the request names them: ${listed([...bad])}. Check that they are fit to use.`,
          },
        ]
      : []),
    ...[...origins].map((first) => ({
      code: "time-origin",
      message: `The file's time stamps start at ${rounded(first, 12)} s, but the times in epochs count from its first sample. If they are on the file's clock, subtract that start from them.`,
    })),
    ...[...averages].map((names) => ({
      code: "average-reference",
      message: `The average is of every signal with the same rate and kind of unit that is not marked bad: ${names}. If that takes in EMG, EOG or noisy channels, list the others in reference.`,
    })),
    ...[...new Map(units.filter(({ size }) => size > 1).map((found) => [`${[...found]}`, found])).values()].map(
      (found) => ({
        code: "different-units",
        message: `The groups' signals are in different units (${listed([...found].map(quoted))}) that do not convert, so their power and amplitude cannot be compared. Export them in one unit.`,
      }),
    ),
  ];
  const ofX = new Set(units.flatMap((found, place) => (plans[0].signals[place].role === "x" ? [...found] : [])));
  return { warnings, unit: ofX.size === 1 ? [...ofX][0] : undefined };
}

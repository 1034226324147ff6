import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Channel, Recording } from "../../recording.ts";
import { NUMBER_TYPES } from "../binary/number-types.ts";
import { type Placement, type StoredChannel, storedRecording } from "../binary/stored-channels.ts";
import { kindByName } from "../channel-names.ts";
import { damaged, SMALLER_FILE, unreadable } from "../faults.ts";
import { labelledModality } from "../modalities.ts";
import { type EdfHeader, type EdfSignal, readEdfHeader } from "./header.ts";
import { isAnnotations, isStatus, readTimeline, type Stretch } from "./timeline.ts";

function storedSignal(file: ByteSource, header: EdfHeader, signal: EdfSignal, stretches: Stretch[]): StoredChannel {
  const { label, samplesPerRecord, gain, offset } = signal;
  const channel: Channel = {
    name: label,
    unit: signal.unit || null,
    kind: kindByName(label),
    ...labelledModality(label),
    // 3 samples in 0.1 s are 30 Hz, whatever the last bit of the quotient says.
    sampleRate: Number((samplesPerRecord / header.recordSeconds).toPrecision(15)),
    samples: samplesPerRecord * header.records,
  };
  if (stretches.length > 1) {
    channel.segments = stretches.map(({ startSeconds, records }) => ({
      startSeconds,
      samples: records * samplesPerRecord,
    }));
  }
  const part: Placement = {
    file,
    type: header.type,
    littleEndian: true,
    offset: signal.position,
    blocks: { count: header.records, stride: header.recordBytes },
    samples: { count: samplesPerRecord, stride: header.type.width },
  };
  // The top byte of Status reports on the amplifier, and is no part of the trigger code.
  if (isStatus(header, signal))
    return { channel: { ...channel, unit: null }, parts: [{ ...part, type: NUMBER_TYPES.u2 }] };
  if (gain !== 0 && Number.isFinite(gain) && Number.isFinite(offset)) return { channel, parts: [part], gain, offset };
  return {
    channel,
    parts: [part],
    fault: () => damaged(file, `channel ${quoted(label)} has no valid physical and digital range`),
  };
}

/** EDF, EDF+, BDF and BDF+. */
export async function openEdf(file: ByteSource, budget: Budget): Promise<Recording> {
  const header = await readEdfHeader(file, budget);
  const signals = header.signals.filter((signal) => !isAnnotations(signal));
  if (signals.length === 0)
    throw unreadable(file, "holds annotations and no signals. Send the recording that it belongs to.");
  if (!(header.recordSeconds > 1e-9 && header.recordSeconds < 1e9))
    throw damaged(file, "its records have no valid duration");
  const { stretches, events, warnings } = await readTimeline(file, header, budget);
  budget.spend({ bytes: 56 * stretches.length * signals.length }, SMALLER_FILE);
  const stored = signals.map((signal) => storedSignal(file, header, signal, stretches));
  return storedRecording(file, stored, {
    format: header.format,
    events,
    rateFrom: "header",
    warnings: [...header.warnings, ...warnings],
  });
}

import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, RecordingEvent } from "../../recording.ts";
import { TriggerFollower } from "../../triggers.ts";
import { decodeLabel } from "../binary/ranges.ts";
import { ONCE, scan, type Track } from "../binary/scan.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import type { EdfHeader, EdfSignal } from "./header.ts";

/** Records with no gap between them. */
export interface Stretch {
  startSeconds: number;
  records: number;
}

export interface Timeline {
  stretches: Stretch[];
  events: RecordingEvent[];
  warnings: Warning[];
}

export const isAnnotations = ({ label }: EdfSignal): boolean => /^[EB]DF Annotations$/i.test(label);
export const isStatus = (header: EdfHeader, { label }: EdfSignal): boolean =>
  header.format === "bdf" && /^status$/i.test(label);

/** What one pass over the records finds. Times are on the file's clock. */
interface Findings {
  onsets: Float64Array;
  annotations: RecordingEvent[];
  triggers: { label: string; record: number; seconds: number }[];
  malformed: number;
}

const [END_OF_TEXT, DURATION_MARK] = ["\x14", "\x15"];

/** Time-stamped annotation lists. A record's first list starts with an empty text, and gives the record's own onset. */
function parseLists(bytes: Uint8Array, found: Findings, budget: Budget): number {
  let recordOnset = Number.NaN;
  for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
    for (end = start; end < bytes.length && bytes[end] !== 0; ) end++;
    if (end === start) continue;
    budget.spend(
      { operations: 1500 + 40 * (end - start), bytes: end - start > 4096 ? 8 * (end - start) : 0 },
      SMALLER_FILE,
    );
    const [stamp, ...texts] = decodeLabel(bytes.subarray(start, end)).split(END_OF_TEXT);
    const [onset, duration] = stamp.split(DURATION_MARK);
    const seconds = /^[+-]\d*\.?\d*$/.test(onset.slice(0, 40)) ? Number(onset) : Number.NaN;
    if (!Number.isFinite(seconds) || texts.length === 0) {
      found.malformed++;
      continue;
    }
    if (start === 0 && texts[0] === "") recordOnset = seconds;
    const durationSeconds = Number(duration);
    const lasts = durationSeconds >= 0 && durationSeconds < Infinity ? { durationSeconds } : {};
    for (const label of texts.map((text) => text.trim()).filter(Boolean)) {
      budget.spend({ bytes: OBJECT_BYTES + 2 * label.length }, SMALLER_FILE);
      // MNE writes an annotation of one channel as `label@@channel`.
      const channel = label.split("@@")[1];
      found.annotations.push({ label, seconds, ...lasts, ...(channel && { channels: [channel] }) });
    }
  }
  return recordOnset;
}

function annotationTrack(
  header: EdfHeader,
  signal: EdfSignal,
  keepsTime: boolean,
  found: Findings,
  budget: Budget,
): Track {
  const width = signal.samplesPerRecord * header.type.width;
  budget.spend({ operations: 2 * width * header.records }, SMALLER_FILE);
  const visit: Track["visit"] = (chunk, at, _run, first, count) => {
    for (let i = 0; i < count; i++) {
      const bytes = new Uint8Array(chunk.buffer, chunk.byteOffset + at + i * header.recordBytes, width);
      const onset = parseLists(bytes, found, budget);
      if (keepsTime) found.onsets[first + i] = onset;
    }
  };
  return {
    offset: signal.position,
    width,
    runs: ONCE,
    items: { count: header.records, stride: header.recordBytes },
    visit,
  };
}

/** BioSemi keeps triggers in the low 16 bits. A code that is there from the first sample is no event. */
function statusTrack(header: EdfHeader, signal: EdfSignal, found: Findings, budget: Budget): Track {
  const { samplesPerRecord } = signal;
  const follower = new TriggerFollower((code, sample) => {
    if (sample === 0) return;
    budget.spend({ bytes: OBJECT_BYTES }, SMALLER_FILE);
    const seconds = ((sample % samplesPerRecord) * header.recordSeconds) / samplesPerRecord;
    found.triggers.push({ label: String(code), record: Math.floor(sample / samplesPerRecord), seconds });
  });
  const visit: Track["visit"] = (chunk, at, record, first, count) => {
    for (let i = 0; i < count; i++) follower.push(chunk.getUint16(at + 3 * i, true));
    if (record === header.records - 1 && first + count === samplesPerRecord) follower.finish();
  };
  const runs = { count: header.records, stride: header.recordBytes };
  return { offset: signal.position, width: 3, runs, items: { count: samplesPerRecord, stride: 3 }, visit };
}

/** Onsets are decimal text, so a difference of two is rounded back to what was meant. */
const since = (origin: number, seconds: number): number => Math.round((seconds - origin) * 1e9) / 1e9;

/** Writers round onsets, commonly to a millisecond; a smaller slip is not a gap. */
const ONSET_TOLERANCE_SECONDS = 0.001;

function findStretches(file: ByteSource, header: EdfHeader, onsets: Float64Array, budget: Budget): Stretch[] {
  const stretches: Stretch[] = [];
  for (let record = 0; record < header.records; record++) {
    const startSeconds = since(onsets[0], onsets[record]);
    if (!Number.isFinite(startSeconds))
      throw damaged(file, `it has gaps, and record ${record + 1} does not say when it starts`);
    const last = stretches.at(-1);
    const slip = last ? since(last.startSeconds + last.records * header.recordSeconds, startSeconds) : Infinity;
    if (slip < -ONSET_TOLERANCE_SECONDS)
      throw damaged(file, `record ${record + 1} starts before record ${record} ends`);
    if (last && slip < ONSET_TOLERANCE_SECONDS) last.records++;
    else {
      budget.spend({ bytes: OBJECT_BYTES }, SMALLER_FILE);
      stretches.push({ startSeconds, records: 1 });
    }
  }
  return stretches;
}

export async function readTimeline(file: ByteSource, header: EdfHeader, budget: Budget): Promise<Timeline> {
  const { records, recordSeconds, signals, discontinuous } = header;
  budget.spend({ bytes: 8 * records }, SMALLER_FILE);
  const found: Findings = {
    onsets: new Float64Array(records).fill(Number.NaN),
    annotations: [],
    triggers: [],
    malformed: 0,
  };
  const tracks = [
    ...signals
      .filter(isAnnotations)
      .map((signal, index) => annotationTrack(header, signal, index === 0, found, budget)),
    ...signals.filter((signal) => isStatus(header, signal)).map((signal) => statusTrack(header, signal, found, budget)),
  ];
  await scan(file, tracks, budget);

  const origin = found.onsets[0] || 0;
  const stretches = discontinuous ? findStretches(file, header, found.onsets, budget) : [{ startSeconds: 0, records }];
  const recordStart = (record: number): number =>
    discontinuous ? since(origin, found.onsets[record]) : record * recordSeconds;
  const events = [
    ...found.annotations.map((event) => ({ ...event, seconds: since(origin, event.seconds) })),
    ...found.triggers.map(({ label, record, seconds }) => ({ label, seconds: recordStart(record) + seconds })),
  ].sort((a, b) => a.seconds - b.seconds);

  const warnings: Warning[] = [];
  if (found.malformed > 0) {
    const message = `${quoted(file.name)} has ${found.malformed} annotations with no valid time, which are left out. Check that no event you need is missing.`;
    warnings.push({ code: "unread-events", message });
  }
  if (found.onsets.some((onset, record) => Math.abs(onset - origin - recordStart(record)) > recordSeconds / 2)) {
    const message = `${quoted(file.name)} is marked as continuous and is read so, but the times of its records disagree. If it has gaps, export it as EDF+D.`;
    warnings.push({ code: "uneven-time", message });
  }
  return { stretches, events, warnings };
}

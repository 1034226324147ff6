// Trials that were cut from one recording also hold their neighbours' events, which must not give an epoch twice.
import type { RecordingEvent } from "./recording.ts";

const NEIGHBOURS = 4;

/**
 * Tells whether an event is its own trial's. A label that trials are cut around counts only at time 0. Of the copies of
 * any other event, the one nearest to time 0 counts; where copies cannot be told, those before the next trial begins.
 */
export function ownEventTest(
  events: readonly RecordingEvent[],
  sampleRate: number,
): (event: RecordingEvent) => boolean {
  const isAtZero = ({ seconds, trial }: RecordingEvent): boolean =>
    trial !== undefined && Math.abs(seconds) * sampleRate < 1.01;
  const locking = new Set(events.filter(isAtZero).map(({ label }) => label));
  const locked = new Set(events.filter(isAtZero).map(({ trial }) => trial));
  const nextStarts = new Map<number | undefined, number>();
  const nearest = new Map<number, RecordingEvent>();
  for (const event of events) {
    const { id, label, seconds, trial } = event;
    if (locking.has(label) && seconds > 0 && !isAtZero(event))
      nextStarts.set(trial, Math.min(seconds, nextStarts.get(trial) ?? Infinity));
    if (id !== undefined && Math.abs(seconds) < Math.abs(nearest.get(id)?.seconds ?? Infinity)) nearest.set(id, event);
  }
  return (event) => {
    if (!locked.has(event.trial) || isAtZero(event)) return true;
    if (locking.has(event.label)) return false;
    const copy = event.id === undefined ? undefined : nearest.get(event.id);
    // Sets that were merged number their events alike, so only a trial's neighbours can hold a copy.
    const isNear = copy && Math.abs((copy.trial ?? 0) - (event.trial ?? 0)) <= NEIGHBOURS;
    return isNear ? copy === event : event.seconds < (nextStarts.get(event.trial) ?? Infinity);
  };
}

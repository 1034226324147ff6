/** When the work began, and when it is likely to end, by the clock. */
export interface Span {
  started: number;
  ends: number;
}

const BAR_WIDTH = 20;

function timeText(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

/** Between two reports the bar moves with the clock, and it stays short of its end. */
export function progressLine(text: string, span: Span | undefined, elapsed: number, now: number): string {
  if (!span) return `[${Math.floor(elapsed / 1000)} s] ${text}`;
  const filled = Math.min(BAR_WIDTH - 1, Math.floor((BAR_WIDTH * (now - span.started)) / (span.ends - span.started)));
  const left = now < span.ends ? `about ${timeText(span.ends - now)} left` : "longer than expected";
  return `[${"#".repeat(filled || 0).padEnd(BAR_WIDTH, "-")}] ${left}. ${text}`;
}

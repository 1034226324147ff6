// From the samples of a trigger channel to the codes that were meant.

export type Code = number | string;
/** Receives a code, the sample at which it starts, and for how many it is held. */
type Report = (code: Code, sample: number, held: number) => void;

/** Whether a port could show `code` on its way between two others: some lines have switched, or a filter has smoothed the step. */
function liesBetween(before: Code, code: Code, after: Code): boolean {
  if (typeof before !== "number" || typeof code !== "number" || typeof after !== "number") return false;
  if (code > Math.min(before, after) && code < Math.max(before, after) && !Number.isInteger(code)) return true;
  const whole = [before, code, after].every(Number.isInteger);
  return whole && (code & ~(before | after)) === 0 && (before & after & ~code) === 0;
}

/**
 * Follows a trigger channel sample by sample, and reports each change to a code other than 0. The lines of a port do not
 * all switch at once, so a code that shows for one sample, on the way to or from one that is held, is not reported.
 */
export class TriggerFollower {
  private before = { code: 0 as Code, samples: 0 };
  private current = { code: 0 as Code, samples: 0 };
  private at = 0;
  private readonly report: Report;
  /** A change that waits to see whether the next code is held. */
  private doubted?: { code: Code; sample: number };

  constructor(report: Report) {
    this.report = report;
  }

  push(code: Code): void {
    if (code !== this.current.code) {
      this.endRun(code);
      [this.before, this.current] = [this.current, { code, samples: 0 }];
    }
    this.current.samples++;
    this.at++;
  }

  finish(): void {
    this.endRun(0);
  }

  private endRun(next: Code): void {
    const { before, current, doubted } = this;
    if (doubted && current.samples === 1) this.report(doubted.code, doubted.sample, 1);
    this.doubted = undefined;
    if (current.code === 0) return;
    const change = { code: current.code, sample: this.at - current.samples };
    const passing = current.samples === 1 && liesBetween(before.code, current.code, next);
    if (passing && before.code !== 0 && before.samples > 1) return;
    if (passing && next !== 0) this.doubted = change;
    else this.report(change.code, change.sample, current.samples);
  }
}

/** What single precision and a few written decimals leave of a whole number. */
const ROUNDING = 0.005;

/** A code that was scaled like a voltage comes back up to one stored `step` away from the whole number that it was. */
export function meantCode(value: number, step = 0): number {
  if (Number.isNaN(value)) return 0;
  const whole = Math.round(value) || 0;
  const tolerance = Math.max(ROUNDING, Math.min(0.25, 0.99 * Math.abs(step)));
  return Math.abs(value - whole) < tolerance ? whole : Number(value.toPrecision(12));
}

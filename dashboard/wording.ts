// Numbers as a reader wants them.
export const count = (value: number): string => value.toLocaleString("en-GB");

export const counted = (value: number, noun: string): string => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** Small rates keep two figures, so that a rare event never reads as none. */
export function percent(rate: number): string {
  return `${rate > 0 && rate < 0.001 ? Number((100 * rate).toPrecision(2)) : (100 * rate).toFixed(1)}%`;
}

export const percentRange = ([lower, upper]: number[]): string => `${percent(lower)} to ${percent(upper)}`;

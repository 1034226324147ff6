// Times that are written as text. Only their differences matter, and a date never leaves this file.
import { unitsPerSecond } from "../clock.ts";

const DAY = 86400;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const decimal = (text = "0"): number => Number(text.replace(",", "."));

/** `12:00:53.329`, or `00:53.329` with no hours. */
const CLOCK = /^(-?)(?:(\d{1,4}):)?(\d{1,2}):(\d\d(?:[.,]\d+)?)(?:Z|[+-]\d\d:?\d\d)?$/;
const ISO_DATE = /^(\d{4})[-/](\d\d)[-/](\d\d)[T ](.*)$/;
const MATLAB_DATE = /^(\d\d)-([a-z]{3})-(\d{4}) (.*)$/i;
const WITH_DAYS = /^(-?\d+) days?,? \+?(.*)$/;
const WITH_UNIT = /^([+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?) ?(\p{L}+)$/iu;
const ISO_DURATION = /^P(?:(-?\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/;

function clockSeconds(text: string): number {
  const match = CLOCK.exec(text);
  // `12:30` may as well be hours and minutes.
  if (!match || (match[2] === undefined && !/[.,]/.test(match[4]))) return Number.NaN;
  return (match[1] ? -1 : 1) * (3600 * decimal(match[2]) + 60 * decimal(match[3]) + decimal(match[4]));
}

/** pandas' `0 days 00:00:00.004`, MATLAB's `0.004 sec` or ISO's `PT0.004S` in seconds; NaN for anything else. */
export function durationSeconds(cell: string): number {
  const days = WITH_DAYS.exec(cell);
  if (days) return DAY * Number(days[1]) + clockSeconds(days[2]);
  const amount = WITH_UNIT.exec(cell);
  if (amount) return decimal(amount[1]) / (unitsPerSecond(amount[2]) ?? Number.NaN);
  const iso = ISO_DURATION.exec(cell);
  return iso ? [DAY, 3600, 60, 1].reduce((sum, unit, i) => sum + unit * decimal(iso[i + 1]), 0) : Number.NaN;
}

/** The day's first second since 1970, and the time of day. */
function dated(cell: string): [number, string] | undefined {
  const iso = ISO_DATE.exec(cell);
  if (iso) return [Date.UTC(Number(iso[1]), Number(iso[2]) - 1, Number(iso[3])) / 1000, iso[4]];
  const named = MATLAB_DATE.exec(cell);
  const month = named ? MONTHS.indexOf(named[2].toLowerCase()) : -1;
  return named && month >= 0 ? [Date.UTC(Number(named[3]), month, Number(named[1])) / 1000, named[4]] : undefined;
}

/** Reads durations, and times of day with or without a date, which count from the first midnight. NaN for other text. */
export function timeCellParser(): (cell: string) => number {
  let firstDay: number | undefined;
  return (cell) => {
    const [day, time] = dated(cell) ?? [];
    if (day === undefined || time === undefined) {
      const seconds = clockSeconds(cell);
      return Number.isNaN(seconds) ? durationSeconds(cell) : seconds;
    }
    firstDay ??= day;
    return day - firstDay + clockSeconds(time);
  };
}

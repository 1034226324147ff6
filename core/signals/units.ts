const POWERS: Record<string, number> = { f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, c: -2, "": 0, k: 3 };
const SPELT = { femto: "f", pico: "p", nano: "n", micro: "u", milli: "m", volt: "V", tesla: "T" };
/** EDF writers often use capitals throughout, and no amplifier records megavolts. */
const VOLTS = /^([nuµμm]?)v$/i;
const PREFIXED = /^([fpnuµμmck]?)(V|T|A|S|N|Nm|Pa|g|m|s|Ohm|Ω)$/;

function parse(unit: string): { base: string; power: number } {
  const short = unit
    .trim()
    .replace("Â", "")
    .replace(/(femto|pico|nano|micro|milli|volt|tesla)[ s-]?/gi, (_, word) => SPELT[word.toLowerCase() as "volt"]);
  const volts = VOLTS.exec(short);
  if (volts) return { base: "V", power: POWERS[volts[1].toLowerCase()] };
  const [top, bottom] = short.split("/", 2).map((part) => PREFIXED.exec(part));
  if (!top || bottom === null || short.split("/").length > 2) return { base: short, power: 0 };
  if (!bottom) return { base: top[2], power: POWERS[top[1]] };
  return { base: `${top[2]}/${bottom[2]}`, power: POWERS[top[1]] - POWERS[bottom[1]] };
}

/** What a value in one unit is multiplied by to give it in the other; undefined when they measure different things. */
export function unitFactor(from: string | null, to: string | null): number | undefined {
  if (from === to) return 1;
  if (from === null || to === null) return undefined;
  const [a, b] = [parse(from), parse(to)];
  return a.base === b.base ? Number(`1e${a.power - b.power}`) : undefined;
}

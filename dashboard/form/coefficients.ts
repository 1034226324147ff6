// The section for a table of ready coefficients, one row an observation.
import { asNames, choice, type Edits, type Field, type Section, textOf } from "./field.ts";
import { type Source, signalsIn } from "./situation.ts";

const PARTS = {
  cartesian: [
    { part: "re", label: "Real part", usual: /^(re|real)$/i },
    { part: "im", label: "Imaginary part", usual: /^(im|imag|imaginary)$/i },
  ],
  polar: [
    { part: "amplitude", label: "Amplitude", usual: /^(amp|amplitude|magnitude)$/i },
    { part: "phase", label: "Phase", usual: /^(phase|angle)/i },
  ],
};
const SUBJECT = /^(subject|participant|animal|mouse|rat|id)/i;

export type Layout = keyof typeof PARTS;

const named = ({ contents }: Source, usual: RegExp): string | undefined =>
  contents.channels.find(({ name }) => usual.test(name))?.name;

/** How the table holds coefficients, if the names of its columns tell. */
export function layoutOf(source: Source): Layout | undefined {
  return (Object.keys(PARTS) as Layout[]).find((layout) => PARTS[layout].every(({ usual }) => named(source, usual)));
}

export function layoutField(source: Source): Field {
  const choices = [
    choice("signals", "signals over time"),
    choice("cartesian", "coefficients: real and imaginary"),
    choice("polar", "coefficients: amplitude and phase"),
  ];
  return { path: "#layout", label: "The file holds", initial: layoutOf(source) ?? "signals", choices };
}

export function coefficientSection(source: Source, layout: Layout, edits: Edits): Section {
  const numbers = signalsIn(source).map(({ name }) => choice(name));
  const parts: Field[] = PARTS[layout].map(({ part, label, usual }) => {
    return {
      path: `x.${part}`,
      label,
      initial: named(source, usual),
      choices: [choice("", "choose…"), ...numbers],
      ifEmpty: "Choose the column.",
    };
  });
  const others = source.contents.channels
    .map(({ name }) => name)
    .filter((name) => parts.every((part) => textOf(part, edits) !== name));
  const choices = [choice("", "none"), ...others.map((name) => choice(name))];
  const factors = others.filter((name) => !SUBJECT.test(name));
  const groupBy = { path: "groupBy", label: "Conditions in", initial: factors.length === 1 ? factors[0] : "", choices };
  const grouped: Field[] = [
    { path: "pairBy", label: "Paired by", initial: others.find((name) => SUBJECT.test(name)), choices },
    {
      path: "groups",
      label: "Only these conditions",
      placeholder: "all",
      hint: "With commas between. Name one to test it against zero.",
      parse: (text) => asNames(text).map((label) => ({ label })),
    },
  ];
  const units = [choice("", "radians"), choice("degrees")];
  const unit = layout === "polar" ? [{ path: "x.phaseUnit", label: "Phase in", choices: units }] : [];
  return { title: "Coefficients", fields: [...parts, ...unit, groupBy, ...(textOf(groupBy, edits) ? grouped : [])] };
}

// The section for the frequencies, and for whether they are followed over time.
import { isSteadyState, needsBaseline } from "../catalogue.ts";
import { asNames, choice, type Field, type Section, textOf, typedValue } from "./field.ts";
import { type Situation, signalsIn } from "./situation.ts";

/** Delta to low gamma, and short of the mains. A wavelet of 2 Hz would be longer than most epochs. */
const USUAL_HZ = { min: 2, leastForWavelets: 8, max: 45 };

/** "alpha 8-13, beta 13-30". Anything else goes as it is, for the server to refuse. */
function asBands(text: string): unknown {
  const bands = asNames(text).map((band) => /^(.+?):?\s+([\d.]+)\s*(?:-|–|to)\s*([\d.]+)$/.exec(band));
  if (!bands.every((band) => band !== null)) return typedValue(text);
  return Object.fromEntries(bands.map(([, name, from, to]) => [name, [Number(from), Number(to)]]));
}

function viewField({ method }: Situation): Field {
  const { transform } = method.fields;
  // A method that takes each spike's own phase has no transform, and so no map.
  const maps = transform
    ? [choice("wavelets", "time-frequency, by wavelets"), choice("windows", "time-frequency, by a sliding window")]
    : [];
  return {
    path: "#view",
    label: "Show",
    initial: transform?.default || needsBaseline(method) ? "wavelets" : "spectrum",
    choices: needsBaseline(method) ? maps : [choice("spectrum", "a spectrum"), ...maps],
  };
}

export const viewOf = (situation: Situation): string => textOf(viewField(situation), situation.edits);

function mapFields({ method }: Situation, view: string): Field[] {
  if (view === "spectrum") return [];
  const [from, to] = needsBaseline(method) ? ["-1", "-0.4"] : [];
  const baseline = [
    { path: "baseline.fromSeconds", label: "Baseline from (s)", initial: from },
    { path: "baseline.toSeconds", label: "Baseline to (s)", initial: to },
  ];
  return [
    view === "wavelets"
      ? { path: "transform.cycles", label: "Cycles", initial: "5" }
      : { path: "transform.windowSeconds", label: "Window (s)", initial: "0.5", ifEmpty: "Give the window's length." },
    { path: "transform.stepSeconds", label: "Time step (s)", initial: "0.1" },
    ...("baseline" in method.fields ? baseline : []),
  ];
}

export function frequencySection(situation: Situation): Section {
  const { method, sources, edits } = situation;
  const view = viewOf(situation);
  const form: Field = {
    path: "#frequencies",
    label: "Given as",
    initial: isSteadyState(method) ? "list" : "range",
    choices: [choice("range", "a range"), choice("list", "a list"), choice("bands")],
  };
  const rate = signalsIn(sources[0]).find(({ name }) => name === edits["x.channel"]) ?? signalsIn(sources[0])[0];
  const hertz = rate?.sampleRate ?? Number(edits.sampleRate);
  // A wavelet reaches well above its own frequency.
  const [min, max] =
    view === "wavelets"
      ? [USUAL_HZ.leastForWavelets, Math.min(USUAL_HZ.max, Math.floor(0.3 * hertz))]
      : [USUAL_HZ.min, USUAL_HZ.max];
  const ifFits = (value: number): string => (hertz > 2 * USUAL_HZ.max ? String(value) : "");
  const forms: Record<string, Field[]> = {
    range: [
      { path: "frequencies.min", label: "From (Hz)", initial: ifFits(min) },
      { path: "frequencies.max", label: "To (Hz)", initial: ifFits(max) },
      ...(view === "wavelets" ? [{ path: "frequencies.step", label: "Step (Hz)", initial: ifFits(2) }] : []),
    ],
    list: [{ path: "frequencies", label: "At (Hz)", placeholder: "every bin", hint: "With commas between." }],
    bands: [{ path: "frequencies.bands", label: "Bands (Hz)", initial: "alpha 8-12, beta 13-30", parse: asBands }],
  };
  return {
    title: "Frequencies",
    fields: [viewField(situation), ...forms[textOf(form, edits)], form, ...mapFields(situation, view)],
    fixed: {
      ...(view === "wavelets" && { "transform.type": "morlet" }),
      ...(needsBaseline(method) && { baseline: {} }),
    },
  };
}

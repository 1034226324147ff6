// A steady sinusoid, such as mains hum, is coherent with any other at its frequency, and leaks into other cells.
import { zeros } from "../../numerics/pool.ts";
import { unitWaves } from "../../signals/epoch-lines.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import { magnitudeOf } from "../../stats/spectral-moments.ts";
import type { Transform } from "../../transforms/transform.ts";
import type { Analysis, Axes } from "../analysis.ts";
import type { Observations } from "../cells.ts";
import type { Signal } from "../dataset/candidates.ts";
import { epochsApart } from "../dataset/dependence.ts";
import { hiddenOverlap } from "../dataset/hidden-overlap.ts";
import { asList } from "../schema/fields.ts";
import { cellsWarning } from "../sheet.ts";
import type { Check, Spectra } from "./check.ts";
import { narrowPeaks, persistence } from "./coherent-lines.ts";
import { findHum, type Hum, type Line } from "./mains.ts";

/** Mains is seldom further than this from its name, and leaks more the further it is from a bin. */
const OFF_BY_HZ = 0.05;
/** A rhythm of the brain has forgotten its phase after this long. */
const MEMORY_SECONDS = 2;

/** A signal's lines, and the power that they put in each cell. */
interface Leakage {
  lines: Hum[];
  power: Float64Array;
}

// A channel is in many pairs, and is searched once.
const searched = new WeakMap<Signal, { transform: Transform; leakage: Leakage | undefined }>();

const measured = new WeakMap<Signal, { axes: Axes; persistences: Float64Array }>();

/** The signal's `persistence` in each cell, for all the pairs that it is in; 0 until one of them needs it. */
function persistencesOf(signal: Signal, { axes }: Analysis): Float64Array {
  const known = measured.get(signal);
  const persistences = known?.axes === axes ? known.persistences : new Float64Array(axes.cells);
  measured.set(signal, { axes, persistences });
  return persistences;
}

function leakageOf(
  epochs: SampledEpochs,
  { axes, transform, budget }: Analysis,
  unlocked: boolean,
): Leakage | undefined {
  const highest = (axes.bands?.map(({ toHz }) => toHz) ?? axes.frequencies ?? []).reduce((a, b) => Math.max(a, b), 0);
  const lines = findHum(epochs, 1.25 * highest, unlocked, budget);
  if (!transform || lines.length === 0) return undefined;
  const waves = unitWaves(
    epochs,
    lines.map(({ hz }) => hz + OFF_BY_HZ),
  );
  budget.spend(transform.cost(waves, 2 ** 20), "Ask for fewer frequencies or times.");
  const [rows, power] = [transform.rows(waves, 2 ** 20), new Float64Array(axes.cells)];
  for (let row = 0; row < axes.rows; row++) {
    const [{ re, im }, each] = [rows.next().value, 2 * transform.parts(row)];
    for (let i = 0; i < re.length; i++) {
      const [time, line] = [Math.floor(i / each / lines.length), Math.floor(i / each) % lines.length];
      power[row * axes.columns + time] += (lines[line].squaredAmplitude * (re[i] ** 2 + im[i] ** 2)) / each;
    }
  }
  rows.return?.();
  return { lines, power };
}

/** Of x and y, if both have a line; one signal's hum is no coupling. */
function groupLeakage(site: Analysis, group: number, unlocked: boolean): Leakage[] | undefined {
  const found: Leakage[] = [];
  for (const { data } of site.groups[group].signals.slice(0, 2)) {
    if (data.kind !== "sampled" || !site.transform) return undefined;
    if (searched.get(data)?.transform !== site.transform)
      searched.set(data, { transform: site.transform, leakage: leakageOf(data, site, unlocked) });
    const leakage = searched.get(data)?.leakage;
    if (!leakage) return undefined;
    found.push(leakage);
  }
  return found;
}

/** Of one signal's power in a cell, or the geometric mean of both signals' shares. */
function shareOfLines([x, y]: readonly Leakage[], { xPower, yPower }: Spectra, cell: number): number {
  return y ? Math.sqrt((x.power[cell] / xPower) * (y.power[cell] / yPower)) : x.power[cell] / xPower;
}

function mainsMessage(lines: readonly Line[], removed: readonly number[], isCoupling: boolean): string {
  const rising = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
  // Rectifying turns hum into its harmonics, so it is the supply's own line that must go.
  const remove = rising([...removed, ...lines.flatMap(({ hz, supplyHz }) => [hz, supplyHz])]);
  const where = `a steady line at ${rising(lines.map(({ hz }) => hz)).join(" and ")} Hz, which looks like mains hum`;
  const fact = isCoupling
    ? `Both signals have ${where}. It is coherent in any two recordings, also where it leaks, and neither subtractEvoked nor re-pairing removes it.`
    : `The signal has ${where}. It passes for activity at that frequency, and wherever it leaks.`;
  return `${fact} Set removeLines to [${remove.join(", ")}].`;
}

const OTHER_LINE =
  "In both signals the phase runs on steadily from one epoch into the next, as that of mains or a stimulator does. Any two such lines are coherent, whatever the test. Find the line's frequency with power/estimate, and set removeLines to it.";

export const steadyLine =
  (phaseLocked: boolean): Check =>
  (site, request) => {
    const { groups, axes, transform } = site;
    const [isCoupling, removed] = [groups[0].signals.length > 1, asList(request.removeLines)];
    const hum = groups.map((_, g) => groupLeakage(site, g, phaseLocked));
    if (!transform || (!isCoupling && !hum.some(Boolean))) return undefined;
    const lags = groups.map((group) =>
      Math.ceil(epochsApart(group) * Math.max(2, MEMORY_SECONDS / (group.timing?.seconds ?? 1))),
    );
    const leastEvidence = Math.log(300 * axes.cells * groups.length);
    const [reached, persisting] = [new Set<number>(), new Set<number>()];
    const evidence = zeros(axes.rows);
    const isInPairs = isCoupling && site.familyCells > axes.cells;
    const persistences = isInPairs
      ? groups.map(({ signals }) => signals.slice(0, 2).map(({ data }) => persistencesOf(data, site)))
      : undefined;
    const persistenceOf = (observed: Observations, g: number, place: 0 | 1, index: number): number => {
      const known = persistences?.[g][place];
      const value = known?.[index] || persistence(place === 0 ? observed.x : observed.y, lags[g], observed);
      if (known) known[index] = value;
      return value;
    };
    let isWalked = false;
    return {
      see({ index, row, groups: observed }, spectra) {
        isWalked = true;
        for (let g = 0; g < observed.length; g++) {
          const own = spectra[g];
          const lines = hum[g];
          // The lines' share of the power is the coherency that they add, here in its standard errors.
          if (lines && shareOfLines(lines, own, index) * Math.sqrt(observed[g].count) > 0.5) reached.add(index);
          if (!isCoupling) continue;
          evidence[row] += own.evidence / (axes.columns * observed.length);
          if (!(own.evidence > 1.5)) continue;
          // Both must persist, which by chance is rarer the less coherent they are.
          const least = (leastEvidence * (1 + magnitudeOf(own))) / 2;
          if (persistenceOf(observed[g], g, 0, index) > least && persistenceOf(observed[g], g, 1, index) > least)
            persisting.add(index);
        }
      },
      warning() {
        const peaks = narrowPeaks(evidence, site).filter(({ hz }) => !removed.includes(hz));
        const found: Line[] = [...hum.flatMap((own) => own?.flatMap(({ lines }) => lines) ?? []), ...peaks];
        for (const { row } of peaks)
          for (let time = 0; time < axes.columns; time++) reached.add(row * axes.columns + time);
        // A method that reads its own bins is reached only by a line in the cell itself.
        if (!isWalked && !isCoupling)
          for (const [row, hz] of (axes.frequencies ?? []).entries())
            if (found.some((line) => Math.abs(line.hz - hz) < transform.bandwidthHz(row))) reached.add(row);
        const isExplained =
          site.warnings.some(({ code }) => code === "drift") || (persisting.size > 0 && groups.some(hiddenOverlap));
        const cells = reached.size > 0 || isExplained ? reached : persisting;
        const message = reached.size > 0 ? mainsMessage(found, removed, isCoupling) : OTHER_LINE;
        return cells.size > 0
          ? cellsWarning(
              { code: "steady-line", message },
              [...cells].sort((a, b) => a - b),
              axes,
            )
          : undefined;
      },
    };
  };

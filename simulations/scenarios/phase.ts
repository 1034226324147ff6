import { type Effect, powerCurves } from "./curves.ts";
import {
  ARTEFACTS,
  breaks,
  coherency,
  EXACT,
  epochs,
  groups,
  LIBERAL,
  MORLET,
  MULTITAPER,
  ONE_BIN,
  options,
  overlap,
  overlapInGroups,
  PERMUTED,
  SEPARATE_BINS,
  sizes,
  THREE_GROUPS,
  TWO_GROUPS,
} from "./parts.ts";
import { type Parts, scenariosOf } from "./scenario.ts";

/** A coherency of 0.7 unless a part says otherwise. */
const BASE = [SEPARATE_BINS, { signals: { coupling: { coherency: 0.7 } } }];
const RADIANS = { label: "phase difference in radians", values: [0.1, 0.2, 0.4, 0.6, 0.8, 1.2] };
const SHIFT: Effect = { ...RADIANS, usual: 0.4, at: (phase) => ({ signals: { coupling: { phase } } }) };
const CHANGE: Effect = { ...RADIANS, usual: 0.6, at: (phase) => ({ groups: [{ coupling: { phase } }, {}] }) };

const UNEQUAL_COHERENCE = [
  ONE_BIN,
  groups("coherencies 0.3 and 0.8", { coupling: { coherency: 0.3 } }, { coupling: { coherency: 0.8 } }),
  { signals: { epochs: 50 } },
];

/** The warnings here depend on each cell's data, so a data set has one. */
const differenceNulls = (equally: string): Parts[] => [
  {},
  [ONE_BIN, epochs(6)],
  [ONE_BIN, sizes(8, 60)],
  coherency(0.9),
  [ONE_BIN, coherency(0.55)],
  [ONE_BIN, coherency(0.4)],
  [ONE_BIN, coherency(0.2)],
  [UNEQUAL_COHERENCE, breaks(equally)],
  MULTITAPER,
  overlapInGroups(0.5),
];

export const phase = [
  ...scenariosOf("phase/signed-rank", BASE, [
    EXACT,
    [epochs(8), EXACT],
    [coherency(0.1), EXACT],
    [coherency(0.5, 3), options({ expectedPhase: 3 })],
    [ARTEFACTS, EXACT],
    [MULTITAPER, EXACT],
    [MORLET, EXACT],
    overlap(0.5),
    ...powerCurves(SHIFT),
  ]),
  ...scenariosOf(
    "phase-difference/mann-whitney",
    [BASE, TWO_GROUPS],
    [
      ...differenceNulls("about equally"),
      [coherency(0), EXACT],
      [UNEQUAL_COHERENCE, options({ distance: "absolute" }), LIBERAL],
      [ARTEFACTS, EXACT],
      ...powerCurves(CHANGE, true),
    ],
  ),
  ...scenariosOf(
    "phase-difference/t",
    [BASE, TWO_GROUPS],
    [...differenceNulls("about equally"), overlapInGroups(0.75), ...powerCurves(CHANGE, true)],
  ),
  ...scenariosOf(
    "phase-difference/watson-williams",
    [BASE, TWO_GROUPS],
    [
      ...differenceNulls("equally tight"),
      THREE_GROUPS,
      [PERMUTED, coherency(0.2), EXACT],
      ...powerCurves(CHANGE, true),
    ],
  ),
  ...scenariosOf(
    "phase-difference/fisher",
    [BASE, TWO_GROUPS],
    [...differenceNulls("about equally"), THREE_GROUPS, [THREE_GROUPS, epochs(8)], ...powerCurves(CHANGE, true)],
  ),
];

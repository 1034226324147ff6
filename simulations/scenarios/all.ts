import { coherence } from "./coherence.ts";
import { coherenceDifference } from "./coherence-difference.ts";
import { combined } from "./combined.ts";
import { corrections } from "./corrections.ts";
import { interference } from "./interference.ts";
import { intervals } from "./intervals.ts";
import { phase } from "./phase.ts";
import { power } from "./power.ts";
import { powerDifference } from "./power-difference.ts";
import { scalp } from "./scalp.ts";
import type { Scenario } from "./scenario.ts";
import { smoothMaps } from "./smooth-maps.ts";
import { spikeField } from "./spikes.ts";
import { steadyState } from "./steady-state.ts";
import { subjects } from "./subjects.ts";
import { timeOrder } from "./time-order.ts";

export const scenarios: readonly Scenario[] = [
  power,
  powerDifference,
  coherence,
  coherenceDifference,
  phase,
  steadyState,
  spikeField,
  timeOrder,
  interference,
  combined,
  intervals,
  corrections,
  smoothMaps,
  scalp,
  subjects,
].flat();

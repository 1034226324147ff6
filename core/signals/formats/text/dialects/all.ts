import { biopac } from "./biopac.ts";
import { bioSppy } from "./biosppy.ts";
import { brainFlow } from "./brainflow.ts";
import { delsysApi } from "./delsys-api.ts";
import { delsysDiscover } from "./delsys-discover.ts";
import { delsysEmgWorks } from "./delsys-emgworks.ts";
import type { Dialect } from "./dialect.ts";
import { labChart } from "./labchart.ts";
import { openSignals } from "./opensignals.ts";
import { vicon } from "./vicon.ts";

export const DIALECTS: readonly Dialect[] = [
  biopac,
  labChart,
  vicon,
  delsysEmgWorks,
  delsysDiscover,
  delsysApi,
  openSignals,
  bioSppy,
  brainFlow,
];

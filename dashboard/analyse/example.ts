// The simulated recording that comes with the project, and where to start with it.
import { send } from "../api.ts";
import type { Edits } from "../form/field.ts";

export const EXAMPLE_NAME = "grip.edf";

export const EXAMPLE_URL = `/examples/${EXAMPLE_NAME}`;

/** Cortex against the rectified muscle. */
export const EXAMPLE_EDITS: Edits = { "x.channel": "C3", "y.channel": "FDI", rectify: "y" };
export const EXAMPLE_FAMILY = "coherence";

export async function fetchExample(signal: AbortSignal): Promise<File[]> {
  return [new File([await (await send({ path: EXAMPLE_URL }, signal)).blob()], EXAMPLE_NAME)];
}

// Writes the recordings in examples/.
import { writeFileSync } from "node:fs";
import { gripRecording } from "../simulations/example/grip.ts";
import { scalpRecording } from "../simulations/example/scalp.ts";

writeFileSync(new URL("../examples/grip.edf", import.meta.url), gripRecording());
writeFileSync(new URL("../examples/scalp.edf", import.meta.url), scalpRecording());

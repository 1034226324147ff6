// Writes the recordings in examples/.
import { mkdirSync, writeFileSync } from "node:fs";
import { flickerRecording } from "../simulations/example/flicker.ts";
import { gripRecording } from "../simulations/example/grip.ts";
import { scalpRecording } from "../simulations/example/scalp.ts";
import { studyFiles } from "../simulations/example/study.ts";

function write(path: string, contents: Uint8Array | string): void {
  const file = new URL(`../examples/${path}`, import.meta.url);
  mkdirSync(new URL(".", file), { recursive: true });
  writeFileSync(file, contents);
}

write("grip.edf", gripRecording());
write("scalp.edf", scalpRecording());
write("flicker.edf", flickerRecording());
for (const [path, contents] of Object.entries(studyFiles())) write(`study/${path}`, contents);

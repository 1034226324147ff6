// Small seeded studies, and files for them.
import { bytesSource, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { noise } from "../methods/signals.ts";

export const range = (length) => [...Array(length).keys()];

/** Subjects × cells of Gaussian values, with `shift(subject, cell)` added. */
export function gaussian(seed, subjects, cells, shift = () => 0) {
  const { normal } = createRandom("people", seed);
  return range(subjects).map((s) => range(cells).map((cell) => normal() + shift(s, cell)));
}

export const textFile = (name, text) => bytesSource(name, new TextEncoder().encode(text));

/** Seconds of noise at 32 Hz in each channel, with a 10 Hz rhythm of this size in the first. */
export function recordingText(seed, { seconds = 8, rhythm = 0, channels = ["O1", "Cz"] } = {}) {
  const columns = channels.map((name) => noise(`${seed}${name}`, 1, 32 * seconds)[0]);
  const rows = range(32 * seconds).map((t) => [
    t / 32,
    ...columns.map(
      (column, c) => column[t] + (channels[c] === "O1" ? rhythm * Math.sin((2 * Math.PI * 10 * t) / 32) : 0),
    ),
  ]);
  return [["time (s)", ...channels], ...rows].map((row) => row.join(",")).join("\n");
}

export async function onFiles(id, request, files, options = {}) {
  const recordings = await sentRecordings(Object.entries(files).map(([name, text]) => textFile(name, text)));
  return runOnRecordings(id, request, { recordings, ...options });
}

// The state of an isolate that has served many requests.
import { type Method, methods, run } from "../../core/index.ts";
import { MB } from "../../worker/limits.ts";
import { freePort, startDevServer } from "../fixtures.ts";
import { openHeapGauge } from "../inspector.ts";
import { SAMPLE_RATE } from "../requests.ts";
import { coupledEpochs, evenlySpaced } from "../signals.ts";

const FIGURE_EVERY = 4;

/** Analyses of many sizes, which between them fill each cache, the spare buffers and each kernel's heap. */
export function fillCaches(): void {
  const ask = (id: string, epochs: number, samples: number, options: object): unknown =>
    run(id, { sampleRate: SAMPLE_RATE, ...coupledEpochs(epochs, samples), frequencies: [10], ...options });
  for (const samples of [60_000, 50_001, 40_000, 32_768, 30_000, 25_000, 20_001])
    ask("coherence/estimate", 2, samples, { transform: { type: "multitaper" } });
  for (const samples of [8192, 7000, 6000, 5000]) {
    const frequencies = evenlySpaced(20, 8, 2);
    ask("coherence/estimate", 2, samples, { transform: { type: "morlet", stepSeconds: 0.1 }, frequencies });
  }
  ask("coherence/spatial-signed-rank", 1500, 8, { frequencies: [125] });
  ask("coherence/permutation", 100, 8, { frequencies: [125], resamples: 2000 });
  ask("coherence/estimate", 400, 1000, { frequencies: undefined });
}

/** The real Worker's memory when it is idle, once it has run every method, drawn figures and described itself. */
export async function warmWorkerBytes(): Promise<number> {
  const inspectorPort = await freePort();
  process.env.MINIFLARE_WORKERD_V8_FLAGS = "--expose-gc";
  const server = await startDevServer(["bench/memory/collecting-worker.ts", "--inspector-port", String(inspectorPort)]);
  async function send(path: string, body?: unknown): Promise<void> {
    const response = await fetch(server.url + path, body ? { method: "POST", body: JSON.stringify(body) } : {});
    const text = await response.text();
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`);
  }
  try {
    for (const [i, { id, example }] of (methods as readonly Method[]).entries())
      await send(`/v1/${id}${i % FIGURE_EVERY === 0 ? "?format=svg" : ""}`, example);
    for (const path of ["/openapi.json", "/v1/validation", "/v1/recordings", "/v1/jobs"]) await send(path);
    // Some buffers are freed only by a second collection.
    for (const path of ["/collect", "/collect"]) await send(path);
    const gauge = await openHeapGauge(inspectorPort);
    return (await gauge.megabytes().finally(gauge.close)) * MB;
  } finally {
    await server.stop();
  }
}

// npx node simulations/plan/check.ts: how optimistic is the power that a pilot promises?
import { signalModel } from "../generators/model.ts";
import { createRandom } from "../generators/random.ts";
import { simulate } from "../generators/simulate.ts";
import { plan } from "./index.ts";

const [PILOTS, PILOT_EPOCHS] = [200, 20];
const dataset = { method: "coherence/parametric", epochs: 40 };

const rows = [];
for (const coherency of [0, 0.2, 0.4]) {
  const model = signalModel.parse({ sampleRate: 32, epochs: PILOT_EPOCHS, coupling: { coherency } });
  const promised = [];
  for (let seed = 0; seed < PILOTS; seed++) {
    const { x, y, sampleRate } = simulate(model, createRandom("check", coherency, seed));
    promised.push(
      (await plan({ ...dataset, request: { x, y, sampleRate, frequencies: [8] }, replicates: 100, seed })).power[0],
    );
  }
  promised.sort((a, b) => a - b);
  const [truth] = (await plan({ ...dataset, effect: { coherency }, replicates: 10_000 })).power;
  const mean = promised.reduce((a, b) => a + b) / PILOTS;
  rows.push({ coherency, truth, mean, tenth: promised[PILOTS / 10], ninetieth: promised[(9 * PILOTS) / 10] });
}
console.table(rows);

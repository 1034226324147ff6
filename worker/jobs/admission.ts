// The limit on an owner's unfinished jobs, which must hold when many are submitted at once.
import { LIMITS } from "../limits.ts";
import { pause } from "../pause.ts";
import { RetryLater } from "../problems.ts";
import { millisecondOf } from "../storage/ids.ts";
import type { Vault } from "../storage/object-store.ts";
import { markedJobs, unfinishedJob } from "./lifecycle.ts";
import { keys } from "./stored.ts";

const RETRY_SECONDS = 30;
/** A submission that has been arriving for longer has failed, and takes up no place. */
const ARRIVAL_MS = 120_000;
const LOOKS = { most: 10, secondsApart: 0.5 };

const full = (): RetryLater =>
  new RetryLater(`You have ${LIMITS.unfinishedJobs} unfinished jobs, which is the limit.`, RETRY_SECONDS);

/** The places that other jobs take, and how many of those are settled or were asked for earlier. */
async function places(vault: Vault, own = ""): Promise<{ taken: number; ahead: number }> {
  const others = (await markedJobs(vault.store, vault.owner)).filter(({ id }) => id !== own);
  if (others.length < LIMITS.unfinishedJobs) return { taken: others.length, ahead: others.length };
  let [taken, ahead] = [0, 0];
  for (const { id } of others) {
    const job = await unfinishedJob(vault, id);
    if (!job || (job === "arriving" && Date.now() - millisecondOf(id) > ARRIVAL_MS)) continue;
    taken++;
    // Ids sort newest first.
    if (job !== "arriving" || id > own) ahead++;
  }
  return { taken, ahead };
}

/** A first look, before the work of checking a submission. */
export async function requireRoom(vault: Vault): Promise<void> {
  if ((await places(vault)).taken >= LIMITS.unfinishedJobs) throw full();
}

/** Marks the job as unfinished before counting, so of any that race, the last sees all the rest. The newest give way. */
export async function takePlace(vault: Vault, id: string): Promise<void> {
  await vault.store.put(keys.unfinished(vault, id), new Uint8Array(0));
  for (let look = 1; ; look++) {
    const { taken, ahead } = await places(vault, id);
    if (taken < LIMITS.unfinishedJobs) return;
    if (ahead >= LIMITS.unfinishedJobs || look === LOOKS.most) throw full();
    await pause(LOOKS.secondsApart);
  }
}

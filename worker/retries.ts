import { pause } from "./pause.ts";

/** The least wait before each further try. The last two outlast R2's limit of one write a second to a key. */
const WAITS_SECONDS = [0.1, 0.4, 1, 2];

/** For a call to the platform that is safe to repeat. Throws its last fault after about 4 seconds. */
export async function withRetries<Result>(
  call: (isRetry: boolean) => Promise<Result>,
  isLasting: (fault: unknown) => boolean = () => false,
): Promise<Result> {
  for (let retry = 0; ; retry++) {
    try {
      return await call(retry > 0);
    } catch (fault) {
      if (retry === WAITS_SECONDS.length || isLasting(fault)) throw fault;
    }
    // Callers that collided must not collide again.
    await pause(WAITS_SECONDS[retry] * (1 + Math.random() / 2));
  }
}

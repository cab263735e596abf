import { setTimeout as pause } from 'node:timers/promises';

/** Polls until `check` gives something truthy. A throw counts as "not yet", and is shown if time runs out. */
export async function until(what, check, timeoutMs = 60_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    let cause;
    try {
      const result = await check();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline)
      throw new Error(`Gave up waiting for ${what}${cause ? `: ${cause}` : ''}`, { cause });
    await pause(25);
  }
}

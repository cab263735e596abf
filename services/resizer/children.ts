import type { ChildProcess } from 'node:child_process';
import { getPriority, setPriority } from 'node:os';

/** Lets pages go before rendering when the cores are busy. */
export function lowerPriority(child: ChildProcess, steps: number): void {
  try {
    if (child.pid) setPriority(child.pid, Math.min(19, getPriority() + steps));
  } catch {
    // The child has ended already, or the system forbids it. Either way the work is not harmed.
  }
}

/** Programs that read strangers' files get none of the gallery's secrets. */
export function childEnvironment(): NodeJS.ProcessEnv {
  // The chart makes GALLERY_NATS_URL from a variable that holds the password alone.
  const secret = /^(GALLERY|AWS)_|PASSWORD|SECRET|TOKEN/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !secret.test(name)));
}

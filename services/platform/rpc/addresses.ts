import dns from 'node:dns';
import { isIP } from 'node:net';

const LOOK_UP_EVERY_MS = 2000;

export interface NameChange {
  changed: boolean;
  /** An address that the name had is gone. */
  lost: boolean;
}

/** The name in a service's address, or nothing if it holds only IP addresses. */
export function hostNameOf(address: string): string | undefined {
  const host = /^(?:dns:\/\/\/)?\[?([^,]*?)\]?:\d+$/.exec(address)?.[1];
  return host && !isIP(host) ? host : undefined;
}

/**
 * Looks a name up now and every two seconds, and compares each answer with the last.
 * A look-up that fails reports nothing, so an outage of DNS ends no connection. Returns what stops it.
 */
export function watchName(host: string, report: (change: NameChange) => void): () => void {
  let known: string[] | undefined;
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  async function lookUp(): Promise<void> {
    const answer = await dns.promises.lookup(host, { all: true }).catch(() => []);
    if (stopped) return;
    timer = setTimeout(() => void lookUp(), LOOK_UP_EVERY_MS).unref();
    if (answer.length === 0) return;
    const found = answer.map(({ address }) => address);
    const before = known ?? found;
    known = found;
    const lost = before.some((address) => !found.includes(address));
    report({ changed: lost || found.some((address) => !before.includes(address)), lost });
  }

  void lookUp();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}

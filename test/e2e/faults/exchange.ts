import { setTimeout as pause } from 'node:timers/promises';

/** No answer may take longer, body included, whatever is down. */
const DEADLINE_MS = 60_000;

/**
 * Makes a request, and keeps all that came of it, also if it was cut short. `outcome` is `whole`, `cut`,
 * `hung`, or `left` where the caller's own `signal` ended it. `onChunk` is awaited after each part of the body.
 */
export async function exchange(client, path, { signal, onChunk, ...init } = {}) {
  const hung = new AbortController();
  const deadline = setTimeout(() => hung.abort(), DEADLINE_MS);
  const answer = { path, from: performance.now(), status: 0, headers: {}, outcome: 'whole' };
  const chunks = [];
  try {
    const response = await client.request(path, {
      ...init,
      signal: AbortSignal.any([hung.signal, signal ?? []].flat()),
    });
    Object.assign(answer, { status: response.status, headers: Object.fromEntries(response.headers) });
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk);
      await onChunk?.();
    }
  } catch {
    answer.outcome = signal?.aborted ? 'left' : hung.signal.aborted ? 'hung' : 'cut';
  }
  clearTimeout(deadline);
  return { ...answer, to: performance.now(), body: Buffer.concat(chunks) };
}

export const succeeded = ({ status, outcome }) => outcome === 'whole' && status >= 200 && status < 300;

/** Asking again at once would only take the processor from what is starting. */
export async function backOff({ status, outcome }) {
  if (outcome === 'cut' || status === 503) await pause(300);
}

/** Holds any answer to what every answer owes, and counts it. */
export function record(ledger, who, answer) {
  const { path, status, outcome, headers, from, to } = answer;
  const refused = status === 429 || status === 503;
  ledger.count(`${who}, ${outcome === 'whole' ? status : outcome}`);
  ledger.time('answer', to - from);
  if (outcome === 'hung') ledger.violation('hang', path);
  if (refused && !headers['retry-after']) ledger.violation('no Retry-After', `${status} for ${path}`);
  if (status >= 400 && status !== 404 && !refused)
    ledger.violation('status', `${status} for ${path}: ${answer.body.subarray(0, 200)}`);
}

/** A call of the API as the admin. Gives the body of a success, and otherwise undefined. */
export async function adminCall({ gallery, ledger }, method, path, body, signal) {
  const answer = await exchange(gallery.admin, `/api/v1${path}`, {
    method,
    body: JSON.stringify(body),
    signal,
  });
  record(ledger, 'admin calls', answer);
  await backOff(answer);
  return succeeded(answer) ? JSON.parse(String(answer.body) || '{}') : undefined;
}

import { connect } from 'node:net';
import fc from 'fast-check';

/** What means something to HTML, a header, a path, a query language or JavaScript. */
const MEANINGFUL = [
  ...['<', '>', '"', "'", '&', '\r\n', '\n', '\0', '%', '%00', '%ff', '../', '\\', ' '],
  ...['$ne', '.*', '(', '__proto__', '{name}', 'é', '😀', '\ud800', '\u202e'],
];

/** Texts made of these pieces, with now and then one that means something elsewhere. */
export function textOf(...pieces) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 5 },
    { arbitrary: fc.constantFrom(...MEANINGFUL), weight: 1 },
  );
  return fc.array(piece, { maxLength: 12 }).map((parts) => parts.join(''));
}

/**
 * Sends the head of a request to a test's gallery as it is, where `fetch` would mend or refuse it.
 * `finish(body)` sends the rest, and gives the answer's status and text, or status 0 if there was none.
 */
export function beginRequest(url, method, target, headers) {
  const { hostname, port, host } = new URL(url);
  const socket = connect(Number(port), hostname).on('error', () => undefined);
  let text = '';
  socket.setEncoding('latin1').on('data', (chunk) => (text += chunk));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  const lines = Object.entries({ host, connection: 'close', ...headers }).map((pair) => pair.join(': '));
  socket.write([`${method} ${target} HTTP/1.1`, ...lines, '', ''].join('\r\n'));
  return {
    async finish(body = '') {
      socket.write(body);
      await closed;
      return { status: Number(/^HTTP\/1\.1 ([2-5]\d\d)/m.exec(text)?.[1] ?? 0), text };
    },
  };
}

export const cookieOf = ({ cookies }) => Array.from(cookies, (pair) => pair.join('=')).join('; ');

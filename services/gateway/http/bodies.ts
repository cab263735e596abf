import type { json } from 'express';
import { platformError } from '../../platform/error-codes.js';

type BodyParser = ReturnType<typeof json>;

/**
 * Wraps one of Express's body parsers. They skip the body of a request whose client has gone, and it
 * would then pass for an empty one: a change that nobody asked for.
 */
export function unlessAbandoned(parse: BodyParser): BodyParser {
  return (request, response, next) => {
    if (request.socket.readable) parse(request, response, next);
    else next(platformError('client-gone'));
  };
}

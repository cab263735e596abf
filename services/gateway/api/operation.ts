import { z } from 'zod';
import { confirmPermission } from '../http/visits.js';
import type { Context } from './context.js';
import { validate } from './validate.js';

type Shape = z.core.$ZodShape;
type NoFields = Record<never, never>;

interface Description {
  method: 'GET' | 'PUT' | 'PATCH' | 'POST' | 'DELETE';
  /** After /api/v1, with parameters as `{id}`. */
  path: string;
  /** `anyone` leaves it to the view, which shows each viewer what they may see. */
  permission: 'anyone' | 'scan' | 'admin';
  summary: string;
  /** Of a success. The default is 200, or 204 with no answer. */
  status?: number;
}

/** One call of the API. Its route, its entry in openapi.json and its tests are all made from this. */
export interface Operation extends Description {
  params?: Shape;
  query?: Shape;
  body?: Shape;
  answer?: z.ZodType;
  /** Set when the operation reads the request and writes the response itself: their media types. */
  streams?: { request?: string; requestSchema?: z.ZodType; response: string };
  /** Takes the parameters, the query and the body as one object. */
  perform(context: Context, input: object): Promise<unknown>;
}

interface Definition<P extends Shape, Q extends Shape, B extends Shape, A>
  extends Description, Pick<Operation, 'streams'> {
  params?: P;
  query?: Q;
  body?: B;
  answer?: z.ZodType<A>;
  run(context: Context, input: z.output<z.ZodObject<P & Q & B>>): NoInfer<A> | Promise<NoInfer<A>>;
}

/** An operation with the names of its input's fields, and the type of its answer. */
export interface TypedOperation<Field extends PropertyKey, Answer> extends Omit<Operation, 'perform'> {
  perform(context: Context, input: Partial<Record<Field, unknown>>): Promise<Answer>;
}

/** The admin UI calls `perform` too, so both do the same thing after the same checks of their input. */
export function operation<
  P extends Shape = NoFields,
  Q extends Shape = NoFields,
  B extends Shape = NoFields,
  A = void,
>(definition: Definition<P, Q, B, A>): TypedOperation<keyof (P & Q & B), A> {
  const schema = z.strictObject({ ...definition.params, ...definition.query, ...definition.body } as P &
    Q &
    B);
  return {
    ...definition,
    async perform(context, input) {
      const valid = validate(schema, input);
      const { method, permission } = definition;
      if (method !== 'GET' && permission !== 'anyone') await confirmPermission(context, permission);
      try {
        return await definition.run(context, valid);
      } finally {
        // Also after a failure: a call that timed out may have gone through.
        if (method !== 'GET') context.views.expire();
      }
    },
  };
}

/** What an operation answers. */
export type AnswerOf<O extends Operation> = Awaited<ReturnType<O['perform']>>;

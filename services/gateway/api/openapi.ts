import { z } from 'zod';
import { SESSION_COOKIE } from '../http/cookies.js';
import { coded } from './fields.js';
import type { Operation } from './operation.js';

const problem = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  ...coded,
});

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const made = z.toJSONSchema(schema, { io });
  delete made.$schema;
  return made;
}

/** Answers may gain fields, so their schemas must not forbid any. */
function answerSchema(schema: z.ZodType): unknown {
  return JSON.parse(JSON.stringify(jsonSchema(schema, 'output')), (key, value: unknown) =>
    key === 'additionalProperties' && value === false ? undefined : value,
  );
}

function parameters(place: 'path' | 'query', shape: z.core.$ZodShape = {}): object[] {
  const { properties = {} } = jsonSchema(z.object(shape), 'input');
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: place,
    required: place === 'path',
    schema,
  }));
}

export function statusOf({ status, answer, streams }: Operation): number {
  return status ?? (answer || streams ? 200 : 204);
}

function requestBody({ body, streams }: Operation): object | undefined {
  if (streams?.request) {
    const schema = streams.requestSchema && jsonSchema(streams.requestSchema, 'input');
    return { required: true, content: { [streams.request]: { schema } } };
  }
  if (!body) return undefined;
  const schema = z.strictObject(body);
  return {
    required: !schema.safeParse({}).success,
    content: { 'application/json': { schema: jsonSchema(schema, 'input') } },
  };
}

function describe(operationId: string, operation: Operation): object {
  const { path, summary, permission, params, query, answer, streams } = operation;
  const content = answer
    ? { 'application/json': { schema: answerSchema(answer) } }
    : streams && { [streams.response]: {} };
  return {
    operationId,
    summary,
    tags: [path.split('/')[1]],
    description: permission === 'anyone' ? 'Open to anyone.' : `Needs the permission \`${permission}\`.`,
    security: [{ token: [] }, { cookie: [] }, ...(permission === 'anyone' ? [{}] : [])],
    parameters: [...parameters('path', params), ...parameters('query', query)],
    requestBody: requestBody(operation),
    responses: {
      [statusOf(operation)]: { description: 'Success', content },
      default: { $ref: '#/components/responses/problem' },
    },
  };
}

/** An OpenAPI 3.1 document, from the same schemas that validate requests. */
export function openApiDocument(operations: Readonly<Record<string, Operation>>, base: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const [operationId, operation] of Object.entries(operations)) {
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = describe(operationId, operation);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Vitrine', version: '1' },
    servers: [{ url: base }],
    paths,
    components: {
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer' },
        cookie: { type: 'apiKey', in: 'cookie', name: SESSION_COOKIE },
      },
      responses: {
        problem: {
          description: 'An RFC 9457 problem document',
          content: { 'application/problem+json': { schema: answerSchema(problem) } },
        },
      },
    },
  };
}

import express, { type Request, type RequestHandler, Router } from 'express';
import { z } from 'zod';
import { unlessAbandoned } from '../http/bodies.js';
import { showProblem } from '../http/failures.js';
import { requirePermission } from '../http/visits.js';
import { gatewayMessage } from '../messages.js';
import type { Parts } from '../parts.js';
import { contextOf } from './context.js';
import { MAX_BODY_BYTES } from './limits.js';
import { openApiDocument, statusOf } from './openapi.js';
import type { Operation } from './operation.js';
import { OPERATIONS } from './table.js';
import { validate } from './validate.js';

// Whatever its stated type: a body that was skipped would count as {}, which is the policy that hides.
const readJson = unlessAbandoned(express.json({ limit: MAX_BODY_BYTES, type: () => true }));

/** The fields of a query that a shape names. An empty one, as a form sends it, counts as left out. */
function queryFields(request: Request, shape: object = {}): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(request.query).filter(([name, value]) => Object.hasOwn(shape, name) && value !== ''),
  );
}

function answerWith(operation: Operation, parts: Parts): RequestHandler {
  const bodyFields = z.strictObject(
    Object.fromEntries(Object.keys(operation.body ?? {}).map((name) => [name, z.unknown().optional()])),
  );
  return async (request, response) => {
    const answer = await operation.perform(contextOf(parts, request, response), {
      ...validate(bodyFields, request.body ?? {}),
      ...queryFields(request, operation.query),
      ...request.params,
    });
    if (operation.answer) response.status(statusOf(operation)).json(answer);
    else if (!operation.streams) response.status(statusOf(operation)).end();
  };
}

function refuseMethod(allowed: string[]): RequestHandler {
  return (request, response) => {
    response.status(405).set('Allow', allowed.join(', '));
    showProblem(request, response, {
      status: 405,
      ...gatewayMessage('method-not-allowed', { methods: allowed.join(', ') }),
    });
  };
}

export function apiRoutes(parts: Parts): Router {
  const router = Router();
  let document: object | undefined;
  router.get('/openapi.json', (_request, response) => {
    response.json((document ??= openApiDocument(OPERATIONS, parts.urls.to('/api/v1'))));
  });

  const methods = new Map<string, string[]>();
  for (const operation of Object.values(OPERATIONS)) {
    const { method, permission, streams } = operation;
    const path = operation.path.replace(/\{(\w+)\}/g, ':$1');
    methods.set(path, [...(methods.get(path) ?? []), method]);
    router[method.toLowerCase() as Lowercase<typeof method>](
      path,
      permission === 'anyone' ? [] : requirePermission(permission),
      streams || method === 'GET' ? [] : readJson,
      answerWith(operation, parts),
    );
  }
  for (const [path, allowed] of methods) router.all(path, refuseMethod(allowed));
  return router;
}

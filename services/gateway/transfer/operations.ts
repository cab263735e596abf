import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGzip } from 'node:zlib';
import express from 'express';
import { z } from 'zod';
import { coded, count, moment } from '../api/fields.js';
import { operation } from '../api/operation.js';
import { validate } from '../api/validate.js';
import { unlessAbandoned } from '../http/bodies.js';
import { backupLines } from './backup.js';
import { IMPORT_STEPS, importAnswer, runImport } from './import.js';
import { importPlan, MAX_PLAN_BYTES } from './import-plan.js';
import { restoreAnswer, runRestore } from './restore.js';
import { withUpload } from './upload.js';

const readPlan = promisify(unlessAbandoned(express.json({ limit: MAX_PLAN_BYTES, type: () => true })));

export const importGallery = operation({
  method: 'POST',
  path: '/import',
  permission: 'admin',
  summary:
    'One step of an import, as `vitrine import myks` takes them: check, ids, and after a scan, decisions.',
  query: { step: z.enum(IMPORT_STEPS).default('check') },
  streams: { request: 'application/json', requestSchema: importPlan, response: 'application/json' },
  answer: importAnswer,
  async run(context, { step }) {
    await readPlan(context.request, context.response);
    return runImport(context, validate(importPlan, context.request.body), step);
  },
});

export const getBackup = operation({
  method: 'GET',
  path: '/backup',
  permission: 'admin',
  summary: 'Everything that a scan cannot rebuild.',
  streams: { response: 'application/gzip' },
  async run({ peers, response }) {
    const lines = await backupLines(peers);
    response.attachment(`vitrine-${new Date().toISOString().slice(0, 10)}.jsonl.gz`);
    await pipeline(lines, createGzip(), response);
  },
});

export const listBackups = operation({
  method: 'GET',
  path: '/backups',
  permission: 'admin',
  summary: 'The automatic backups, and why the last try failed. It may be five minutes behind.',
  answer: z.object({
    storage: z.string().nullable().describe('Their folder or bucket. Null while they are off.'),
    backups: z
      .array(z.object({ name: z.string(), madeAt: moment, bytes: count }))
      .describe('The newest first.'),
    problem: z.object({ message: z.string(), ...coded }).nullable(),
  }),
  async run({ backups }) {
    const { storage = null, files = [], problem = null } = (await backups?.status()) ?? {};
    return {
      storage,
      backups: files.map(({ key, madeAt, size }) => ({
        name: key,
        madeAt: new Date(madeAt).toISOString(),
        bytes: size,
      })),
      problem,
    };
  },
});

export const restoreBackup = operation({
  method: 'POST',
  path: '/restore',
  permission: 'admin',
  summary: 'Put a backup in the place of all that the gallery holds. Over any decision, it needs `replace`.',
  query: { replace: z.stringbool().default(false) },
  streams: { request: 'application/gzip', response: 'application/json' },
  answer: restoreAnswer,
  run: (context, { replace }) => withUpload(context.request, (read) => runRestore(context, read, replace)),
});

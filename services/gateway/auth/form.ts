import express, { type Request } from 'express';
import { unlessAbandoned } from '../http/bodies.js';

export const readForm = unlessAbandoned(express.urlencoded({ limit: '16kb', parameterLimit: 10 }));

export function formField(request: Request, name: string): string {
  const value = (request.body as Record<string, unknown> | undefined)?.[name];
  return typeof value === 'string' ? value : '';
}

import { Router } from 'express';
import type { Parts } from '../parts.js';
import { codeRoutes } from './codes.js';
import { linkRoutes } from './links.js';
import { signInRoutes } from './sign-in.js';

export function authRoutes(parts: Parts): Router {
  return Router().use(codeRoutes(parts), linkRoutes(parts), signInRoutes(parts));
}

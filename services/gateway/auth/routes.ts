import { Router } from 'express';
import type { Parts } from '../parts.js';

export function authRoutes(_parts: Parts): Router {
  return Router();
}

import { Router } from 'express';
import type { Parts } from '../parts.js';

export function apiRoutes(_parts: Parts): Router {
  return Router();
}

import { Router } from 'express';
import type { Parts } from '../parts.js';

export function pageRoutes(_parts: Parts): Router {
  return Router();
}

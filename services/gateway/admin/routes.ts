import { Router } from 'express';
import type { Parts } from '../parts.js';

export function adminRoutes(_parts: Parts): Router {
  return Router();
}

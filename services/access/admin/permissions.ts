import { GalleryError } from '../../platform/errors.js';
import { type Permission, PERMISSIONS } from '../model.js';

export function checkedPermissions(given: readonly string[]): Permission[] {
  const known = PERMISSIONS.filter((permission) => given.includes(permission));
  if (known.length === new Set(given).size) return known;
  throw new GalleryError('invalid', 'A permission is one of view, scan and admin.');
}

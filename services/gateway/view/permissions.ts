import type { Permission } from '../../generated/access.js';

export const PERMISSIONS = ['view', 'scan', 'admin'] as const;
export type PermissionName = (typeof PERMISSIONS)[number];

/** The names that people and the API use, with those of the protos. */
export const PERMISSION_VALUES: Record<PermissionName, Permission> = {
  view: 'PERMISSION_VIEW',
  scan: 'PERMISSION_SCAN',
  admin: 'PERMISSION_ADMIN',
};

export function permissionNames(held: readonly Permission[]): PermissionName[] {
  return PERMISSIONS.filter((permission) => held.includes(PERMISSION_VALUES[permission]));
}

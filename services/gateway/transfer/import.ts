import { z } from 'zod';
import type {
  DecidedIds,
  ImportDecisionsRequestInit,
  ImportedFilesInit,
  Permission,
  PolicyUseInit,
} from '../../generated/access.js';
import type { ImportAlbumsResponse, ImportStep } from '../../generated/catalog.js';
import { isKind } from '../../platform/errors.js';
import { ACCESS_TRANSFER, CATALOG_TRANSFER, SCANNER } from '../../platform/rpc/contracts.js';
import type { Context } from '../api/context.js';
import { confirmPermission } from '../http/visits.js';
import { PERMISSION_VALUES, type PermissionName } from '../view/permissions.js';
import type { ImportPlan } from './import-plan.js';

/** Shorter than the time after which access lets decisions through again. */
export const SLOW = { deadlineMs: 280_000 };

export const IMPORT_STEPS = ['check', 'ids', 'decisions'] as const;

export const importAnswer = z.object({
  users: z.int().describe('The users that are new or gain something.'),
  groups: z.int(),
  policies: z.int(),
  absentPhotos: z.int().describe('Photos of the plan whose files no scan has found under their ids.'),
  unlistedPhotos: z.int().describe("Photos in the plan's albums that it does not list."),
  hiddenPhotos: z.int().describe('Of those, the ones that were hidden.'),
});

type Listed = Pick<ImportPlan['albums'][number], 'id' | 'policy'>;

function policyUses(items: readonly Listed[]): PolicyUseInit[] {
  return items.flatMap(({ id, policy }) =>
    policy ? { ids: [id], policy: { ...policy, download: true, inherit: policy.inherit ?? true } } : [],
  );
}

function decisionsOf({ users, groups, albums }: ImportPlan): ImportDecisionsRequestInit {
  const withPermissions = <T extends { permissions: PermissionName[] }>(
    holder: T,
  ): Omit<T, 'permissions'> & { permissions: Permission[] } => ({
    ...holder,
    permissions: holder.permissions.map((name) => PERMISSION_VALUES[name]),
  });
  return {
    users: users.map(withPermissions),
    groups: groups.map(withPermissions),
    albumPolicies: policyUses(albums),
    photoPolicies: policyUses(albums.flatMap(({ photos }) => photos)),
  };
}

function importedFiles(
  plan: ImportPlan,
  found: ImportAlbumsResponse,
  hasPatterns: boolean,
): ImportedFilesInit {
  const absentIds = new Set(found.absentPhotoIds);
  const absent = plan.albums.flatMap((album) =>
    album.photos.filter(({ id }) => absentIds.has(id)).map(({ id }) => ({ id, albumId: album.id })),
  );
  return {
    unlistedPhotoIds: found.unlistedPhotoIds,
    unlistedAlbumIds: found.unlistedAlbumIds,
    absentPhotoIds: absent.map(({ id }) => id),
    absentAlbumIds: absent.map(({ albumId }) => albumId),
    hasPatterns,
  };
}

/**
 * One step of an import. `ids` gives the albums and photos their ids, a scan then finds their files, and
 * `decisions` adds the rest in one journal entry. So nothing is shown before all is in place.
 */
export async function runImport(
  context: Context,
  plan: ImportPlan,
  step: (typeof IMPORT_STEPS)[number],
): Promise<z.infer<typeof importAnswer>> {
  await confirmPermission(context, 'admin');
  const { peers, actor } = context;
  const access = peers.client(ACCESS_TRANSFER);
  const decisions = { ...decisionsOf(plan), actor };
  const albums = plan.albums.map(({ id, photos, path, category, name, date }) => ({
    id,
    photos,
    source: { path, category, name, date },
  }));
  const inCatalog = (catalogStep: ImportStep, decided: DecidedIds | null): Promise<ImportAlbumsResponse> =>
    peers
      .client(CATALOG_TRANSFER)
      .ImportAlbums(
        { albums, step: catalogStep, decidedAlbumIds: decided?.albumIds, decidedPhotoIds: decided?.photoIds },
        SLOW,
      );

  let added = await access.ImportDecisions({ ...decisions, dryRun: true }, SLOW);
  let found = await inCatalog(
    step === 'decisions' ? 'IMPORT_STEP_EDITS' : 'IMPORT_STEP_UNSPECIFIED',
    added.decided,
  );

  if (step === 'ids' && (!found.idsInPlace || added.unfinished)) {
    const { transferId, decided } = await access.BeginTransfer({});
    try {
      found = await inCatalog('IMPORT_STEP_IDS', decided);
    } catch (error) {
      // After a refusal the catalog is at rest. After anything else it may still be at work.
      if (isKind(error, 'conflict'))
        await access.EndTransfer({ transferId, catalogRevision: found.revision });
      throw error;
    }
    await access.EndTransfer({ transferId, catalogRevision: found.revision });
  }
  if (step === 'decisions') {
    const { hasPatterns } = await peers.client(SCANNER).GetStatus({});
    added = await access.ImportDecisions(
      { ...decisions, files: importedFiles(plan, found, hasPatterns) },
      SLOW,
    );
  }
  const { users, groups, policies, hiddenPhotos } = added;
  return {
    users,
    groups,
    policies,
    hiddenPhotos,
    absentPhotos: found.absentPhotoIds.length,
    unlistedPhotos: found.unlistedPhotoIds.length,
  };
}

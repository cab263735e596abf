import type { AlbumChange, Photo } from '../generated/catalog.js';
import { inBatches } from '../platform/batches.js';
import type { AccessLink } from './access-link.js';
import type { CatalogLink } from './catalog-link.js';
import { describeGroup } from './describe-changes.js';
import { diff } from './diff/diff.js';
import type { Group } from './diff/model.js';
import { Guards } from './diff/precautions.js';
import { groupsOf, type Parcel } from './parcel.js';
import { type Plan, recordsOf, reserveIds } from './plan.js';
import type { Report } from './report.js';
import type { Survey } from './survey.js';

export const PHOTOS_AT_ONCE = 2000;

export interface Writing {
  survey: Survey;
  catalog: CatalogLink;
  access: AccessLink;
  report: Report;
  addedAt: number;
}

export interface Compared {
  open: () => Parcel;
  groups: Group[];
}

export function recordsIn(
  plan: Plan,
  folders: readonly Compared[],
  report: Report,
): { albums: AlbumChange[]; photos: Photo[] } {
  const records = folders.map(({ open, groups }) => {
    const parcel = open();
    parcel.albums.forEach(
      ({ source }, index) => groups[index] && describeGroup(report, plan, groups[index], source),
    );
    return recordsOf(plan, parcel, groups);
  });
  return { albums: records.flatMap(({ albums }) => albums), photos: records.flatMap(({ photos }) => photos) };
}

/** Writes folders whose files are either new or just as they were, and have nothing to do with any other's. */
export async function writePlain(parcels: readonly Parcel[], writing: Writing): Promise<void> {
  const { survey, catalog, report } = writing;
  if (parcels.length === 0) return;
  const folders = parcels.map((parcel) => ({ open: () => parcel, groups: groupsOf(parcel) }));
  const groups = folders.flatMap((folder) => folder.groups);
  const changes = diff({
    groups,
    known: parcels.flatMap(({ known }) => known),
    albums: parcels.flatMap(({ folder }) => survey.albumsByPath.get(folder.path) ?? []),
    settled: new Set(),
    guards: new Guards([]),
  });
  const { albums, photos } = recordsIn(await reserveIds(changes, groups, writing), folders, report);
  const finishedFolders = parcels.map(({ folder }) => folder);
  const steps = photos.length > 0 ? inBatches(photos, PHOTOS_AT_ONCE) : [[]];
  for (const [index, step] of steps.entries()) {
    await catalog.apply({
      begunFolders: index === 0 ? finishedFolders.map(({ path }) => path) : [],
      photos: step,
      ...(index === steps.length - 1 && { albums, finishedFolders }),
    });
  }
}

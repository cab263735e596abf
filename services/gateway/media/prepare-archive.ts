import type {
  PrepareArchiveRequestInit,
  PrepareArchiveResponse,
  SubstituteFileInit,
} from '../../generated/export.js';
import { translatorFor } from '../../i18n/translator.js';
import { closeSignal } from '../../platform/http-transfer.js';
import { EXPORT } from '../../platform/rpc/contracts.js';
import { gatewayError } from '../error-codes.js';
import type { MediaParts, MediaRequest } from './media-request.js';
import { substituteFinder } from './substitutes.js';

/** With the call that follows, under the 30 s after which many proxies give up. */
const PATIENCE_MS = 20_000;
const DEADLINE_MS = 20_000;
/** A second replica may know of more files that cannot be cleaned than the first did. */
const ROUNDS = 4;

export type ArchivePreparer = (
  media: MediaRequest,
  archive: PrepareArchiveRequestInit & { photoIds: number[] },
) => Promise<PrepareArchiveResponse>;

/** Has the export service lay out an archive, with each photo in the form that this viewer may have it. */
export function archivePreparer(parts: MediaParts): ArchivePreparer {
  const exporter = parts.peers.client(EXPORT);
  const findSubstitutes = substituteFinder(parts);

  return async ({ view, request, response }, wanted) => {
    const archive = { ...wanted, language: translatorFor(request, parts.settings.GALLERY_LANGUAGE).language };
    const signal = closeSignal(response);
    const cleanedPhotoIds = archive.photoIds.filter((id) => view.photo(id)?.cleaned !== false);
    if (cleanedPhotoIds.length === 0) return exporter.PrepareArchive(archive, { signal });

    const patience = AbortSignal.timeout(PATIENCE_MS);
    let substitutes: SubstituteFileInit[] = [];
    for (let round = 0; round < ROUNDS; round += 1) {
      const { prepared, uncleanablePhotoIds } = await exporter.PrepareCleanedArchive(
        { archive, cleanedPhotoIds, substitutes },
        { signal, deadlineMs: DEADLINE_MS },
      );
      if (prepared) return prepared;
      const photos = uncleanablePhotoIds.flatMap((id) => view.photo(id) ?? []);
      substitutes = substitutes.concat(await findSubstitutes(photos, patience));
    }
    throw gatewayError('download-not-ready');
  };
}

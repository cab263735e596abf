import { Readable } from 'node:stream';
import { readBackup } from '../../gateway/transfer/backup-file.js';
import { restoreAnswer } from '../../gateway/transfer/restore.js';
import { isKind } from '../../platform/errors.js';
import { connectToGallery } from '../api-client.js';
import { cliError } from '../error-codes.js';
import { readInput, writeOutput } from '../files.js';
import { afterScans, followScan, startScan } from '../follow-scan.js';
import { summaryLine } from '../scan-report.js';

/** Reads a backup to its end, which rejects unless it is whole. */
async function countPhotos(content: Buffer): Promise<number> {
  let photos = 0;
  for await (const page of readBackup(Readable.from(content)))
    if ('photos' in page) photos += page.photos.length;
  return photos;
}

/** `vitrine backup FILE`. An earlier backup of that name stays until the new one is known to be whole. */
export async function backup(file: string, { data }: { data?: string }): Promise<void> {
  const response = await connectToGallery(data).fetch('/backup');
  const content = await response.arrayBuffer().catch((cause: unknown) => {
    throw cliError('backup-broke-off', { cause });
  });
  const photos = await countPhotos(Buffer.from(content));
  await writeOutput(file, Buffer.from(content));
  console.error(
    `Saved the decisions, and the records of ${photos} photos. The photos themselves are not in it.`,
  );
}

/** `vitrine restore FILE` */
export async function restore(
  file: string,
  { data, replace = false }: { data?: string; replace?: boolean },
): Promise<void> {
  const content = await readInput(file);
  await countPhotos(content);
  const api = connectToGallery(data);
  const upload = {
    method: 'POST',
    headers: { 'Content-Type': 'application/gzip' },
    body: new Uint8Array(content),
  };
  const response = await afterScans(api, () => api.fetch(`/restore?replace=${replace}`, upload)).catch(
    (cause: unknown) => {
      if (replace || !isKind(cause, 'conflict')) throw cause;
      throw cliError('restore-needs-replace', { refusal: cause.message });
    },
  );
  const { albums, photos, journalEntries } = restoreAnswer.parse(await response.json());
  console.log(
    `Restored ${albums} albums, ${photos} photos and ${journalEntries} journal entries. Scanning...`,
  );
  console.log(summaryLine(await followScan(api, await startScan(api, {}))));
}

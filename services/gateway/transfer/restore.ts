import type { Readable } from 'node:stream';
import { z } from 'zod';
import type { EndTransferRequestInit } from '../../generated/access.js';
import { ACCESS_TRANSFER, CATALOG_TRANSFER } from '../../platform/rpc/contracts.js';
import type { Context } from '../api/context.js';
import { confirmPermission } from '../http/visits.js';
import { readBackup } from './backup-file.js';
import { SLOW } from './import.js';

export const restoreAnswer = z.object({ albums: z.int(), photos: z.int(), journalEntries: z.int() });

/**
 * Puts a backup in the place of all that the gallery holds. From the first change to the last the gallery
 * is closed, and if this is cut short it stays closed until a restore goes through.
 */
export async function runRestore(
  context: Context,
  read: () => Readable,
  replace: boolean,
): Promise<z.infer<typeof restoreAnswer>> {
  const { peers, actor } = context;
  const catalog = peers.client(CATALOG_TRANSFER);
  const access = peers.client(ACCESS_TRANSFER);
  const counts = { albums: 0, photos: 0, journalEntries: 0 };
  // A file that is damaged, of another kind or of a newer format fails here, before any change.
  for await (const page of readBackup(read())) {
    if ('photos' in page) counts.photos += page.photos.length;
    if ('albums' in page) counts.albums += page.albums.length;
    if ('journal' in page) counts.journalEntries += page.journal.length;
  }
  await confirmPermission(context, 'admin');

  const { lease } = await catalog.BeginRestore({ replace }, SLOW);
  let ending: EndTransferRequestInit;
  try {
    const { transferId } = await access.BeginTransfer({ restore: true, replace });
    ending = { actor, transferId };
    await catalog.Restore({ lease, clear: true }, SLOW);
    for await (const page of readBackup(read())) {
      if ('sessions' in page) Object.assign(ending, page);
      else if ('journal' in page) await access.RestoreJournal({ transferId, entries: page.journal }, SLOW);
      else if (!('end' in page)) await catalog.Restore({ lease, ...page }, SLOW);
    }
  } catch (error) {
    // Only spares the next scan a wait: the lease also runs out by itself.
    await catalog.EndRestore({ lease }).catch(() => undefined);
    throw error;
  }
  const { revision } = await catalog.EndRestore({ lease });
  await access.EndTransfer({ ...ending, catalogRevision: revision }, SLOW);
  return counts;
}

import type { z } from 'zod';
import { importAnswer } from '../../gateway/transfer/import.js';
import type { ImportPlan } from '../../gateway/transfer/import-plan.js';
import { GalleryError, isKind, messageOf } from '../../platform/errors.js';
import { decodeTextFile } from '../../platform/text-file.js';
import { connectToGallery } from '../api-client.js';
import { cliError } from '../error-codes.js';
import { readInput } from '../files.js';
import { afterScans, followScan, startScan } from '../follow-scan.js';
import { readDump } from '../myks/dump.js';
import { badDump } from '../myks/rows.js';
import { printable, summaryLine } from '../scan-report.js';

function textOf(bytes: Buffer): string {
  try {
    return decodeTextFile(bytes);
  } catch (error) {
    throw badDump(messageOf(error));
  }
}

function contentsOf({ albums, users, groups }: ImportPlan): string {
  const photos = albums.reduce((sum, album) => sum + album.photos.length, 0);
  return `The dump holds ${albums.length} albums, ${photos} photos, ${users.length} users and ${groups.length} groups.`;
}

function signInAdvice({ users }: ImportPlan): string {
  const example = users.find(({ disabled }) => !disabled)?.name ?? 'NAME';
  return [
    'Passwords are not carried over. Each user can come in one of two ways:',
    `  - with a sign-in link, from their page under /admin/users/ or from: vitrine link ${printable(example)}`,
    '  - through your OIDC provider, which joins them by their verified e-mail address.',
  ].join('\n');
}

/** `vitrine import myks FILE` */
export async function importMyks(
  file: string,
  { data, dryRun }: { data?: string; dryRun?: boolean },
): Promise<void> {
  const plan = readDump(textOf(await readInput(file)));
  const api = connectToGallery(data);
  const take = (step: string): Promise<z.infer<typeof importAnswer>> =>
    afterScans(api, () => api.json('POST', `/import?step=${step}`, importAnswer, plan));

  const checked = await take('check').catch((cause: unknown) => {
    throw isKind(cause, 'invalid', 'conflict')
      ? new GalleryError(cause.kind, cliError('import-refused', { refusal: cause.message }))
      : cause;
  });
  console.log(contentsOf(plan));
  if (dryRun) {
    console.log(
      `An import would add ${checked.users} users, ${checked.groups} groups and ${checked.policies} policies.`,
    );
    return console.log('This was a dry run: nothing was changed.');
  }

  await take('ids');
  console.log('Scanning for their files...');
  const scan = await followScan(api, await startScan(api, {}));
  if (scan.state !== 'done') {
    throw cliError('import-scan-failed', { summary: summaryLine(scan) });
  }
  const { users, groups, policies, absentPhotos, unlistedPhotos, hiddenPhotos } = await take('decisions');
  console.log(`Imported. Added ${users} users, ${groups} groups and ${policies} policies.`);
  if (absentPhotos > 0) {
    console.log(
      `${absentPhotos} photos of the dump were not found. They keep their ids and policies, and show when a scan finds them.`,
    );
  }
  if (unlistedPhotos > 0) {
    const fate =
      hiddenPhotos > 0
        ? `${hiddenPhotos} of them were hidden, since myks-gallery may have kept them from view`
        : 'They follow their albums';
    console.log(`${unlistedPhotos} photos in these albums are not in the dump. ${fate}.`);
  }
  console.log(signInAdvice(plan));
}

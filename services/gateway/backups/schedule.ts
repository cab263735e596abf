import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream';
import { setTimeout as pause } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { Gauge } from 'prom-client';
import { GalleryError } from '../../platform/errors.js';
import type { Log } from '../../platform/log.js';
import { type CodedMessage, codedPartOf } from '../../platform/messages.js';
import type { Peers } from '../../platform/rpc/peers.js';
import { ACCESS_TRANSFER } from '../../platform/rpc/contracts.js';
import type { Storage } from '../../platform/storage/storage.js';
import { gatewayMessage } from '../messages.js';
import { backupLines } from '../transfer/backup.js';
import { type BackupFile, BackupFiles, type Retention } from './files.js';

const CHECK_EVERY_MS = 300_000;

const failing = new Gauge({
  name: 'vitrine_backup_failing',
  help: '1 while the last try to make or delete an automatic backup has failed, else 0.',
});

interface BackupStatus {
  /** The folder or bucket. */
  storage: string;
  /** The newest first. */
  files: BackupFile[];
  problem?: CodedMessage;
}

/** It is opened when it is needed, so that keys that are missing stop the backups and not the gallery. */
interface BackupPlace {
  name: string;
  open(): Promise<Storage>;
}

export interface BackupSchedule {
  /** As of this replica's last check. */
  status(): Promise<BackupStatus>;
  stop(): void;
}

/**
 * Made from the time of the journal's first entry, which nothing changes. A gallery that lost its database and
 * starts empty thus has another id, and its backups never push out those that can bring the decisions back.
 */
async function galleryIdOf(peers: Peers): Promise<string | undefined> {
  const [first] = (await peers.client(ACCESS_TRANSFER).ExportJournal({ afterRevision: 0 })).entries;
  if (first === undefined) return undefined;
  const { madeAt } = JSON.parse(first) as { madeAt: number };
  return createHash('sha256').update(String(madeAt)).digest('hex').slice(0, 8);
}

/** Makes a backup whenever the storage has no recent one. So a restart loses no turn, and replicas need no leader. */
export function scheduleBackups(
  place: BackupPlace,
  retention: Retention,
  peers: Peers,
  log: Log,
): BackupSchedule {
  const stopping = new AbortController();
  let opened: BackupFiles | undefined;
  let files: BackupFile[] | undefined;
  let problem: CodedMessage | undefined;

  async function open(): Promise<BackupFiles> {
    opened ??= new BackupFiles(await place.open());
    await opened.check();
    return opened;
  }

  async function isDue(backups: BackupFiles, existing: BackupFile[]): Promise<boolean> {
    for (const file of existing) {
      const recent = Math.abs(Date.now() - file.madeAt) < retention.intervalMs;
      if (recent && (await backups.isWhole(file))) return false;
    }
    return true;
  }

  async function make(backups: BackupFiles, galleryId: string): Promise<void> {
    // A failure of the lines surfaces where the storage reads them.
    const content = pipeline(await backupLines(peers), createGzip(), () => undefined);
    const { key, size } = await backups.add(galleryId, content).finally(() => content.destroy());
    log.info({ name: key, bytes: size }, 'backup made');
  }

  async function check(): Promise<void> {
    const galleryId = await galleryIdOf(peers);
    if (!galleryId) return;
    const backups = await open();
    files = await backups.list(galleryId);
    if (await isDue(backups, files)) await make(backups, galleryId);
    try {
      await backups.prune(galleryId, retention, Date.now());
    } finally {
      files = await backups.list(galleryId);
    }
  }

  function problemOf(error: unknown): CodedMessage {
    return error instanceof GalleryError ? codedPartOf(error) : gatewayMessage('internal-error');
  }

  async function loop(): Promise<void> {
    const everyMs = Math.min(retention.intervalMs, CHECK_EVERY_MS);
    for (const { signal } = stopping; ;) {
      // The random part keeps apart the replicas that started together.
      await pause(everyMs * (0.5 + Math.random() / 2), undefined, { signal, ref: false }).catch(
        () => undefined,
      );
      if (signal.aborted) return;
      problem = await check().then(
        () => undefined,
        (err: unknown) => {
          if (!signal.aborted) log.error({ err }, 'The automatic backup failed, and will be tried again');
          return problemOf(err);
        },
      );
      failing.set(problem ? 1 : 0);
    }
  }

  void loop();
  return {
    async status() {
      try {
        if (!files && !problem) {
          const galleryId = await galleryIdOf(peers);
          const backups = await open();
          files = galleryId ? await backups.list(galleryId) : [];
        }
        return { storage: place.name, files: files ?? [], problem };
      } catch (error) {
        return { storage: place.name, files: [], problem: problemOf(error) };
      }
    },
    // A backup in hand is not waited for: the storage takes a file whole or not at all.
    stop: () => stopping.abort(),
  };
}

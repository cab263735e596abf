import { readFile, realpath, stat } from 'node:fs/promises';
import { codeOf, messageOf } from '../../platform/errors.js';
import type { Log } from '../../platform/log.js';
import type { CodedMessage } from '../../platform/messages.js';
import { repeat } from '../../platform/repeat.js';
import { scanMessage } from '../messages.js';
import { FolderTree, type TreeOptions } from './folder-tree.js';

const CATCH_UP_MS = 500;
const MOUNT_CHECK_MS = 3000;
/** Linux drops events when too many come at once, and a watch that failed may succeed later. */
const RENEW_MS = 3_600_000;
const MISSING = 'missing';

export interface Watcher {
  /** Why changes may go unnoticed, as sentences for the owner. */
  warnings(): CodedMessage[];
  /** Resolves once every folder that can be watched is. */
  started: Promise<void>;
  stop(): Promise<void>;
}

/** Differs when a disk is mounted or unmounted at, above or below the folder. A mount sends no event. */
async function mountsOf(root: string): Promise<string> {
  const found = await Promise.all([stat(root), realpath(root)]).catch(() => undefined);
  if (!found) return MISSING;
  const [{ dev, ino }, path] = found;
  const table = await readFile('/proc/self/mountinfo', 'utf8').catch(() => '');
  const below = table.split('\n').filter((line) => {
    // The fifth field is the mount point, with spaces and backslashes in octal.
    const point = line
      .split(' ')[4]
      ?.replace(/\\(\d{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
    return `${point}/`.startsWith(`${path}/`);
  });
  return [`${dev}:${ino}`, ...below].join('\n');
}

function warningOf(path: string, error: unknown): CodedMessage {
  const limit = { ENOSPC: 'max_user_watches', EMFILE: 'max_user_instances' }[String(codeOf(error))];
  return limit
    ? scanMessage('watch-limit-reached', { path, limit })
    : scanMessage('folder-not-watched', { path, detail: messageOf(error) });
}

/** Calls `onChange` whenever something changes that a scan would look at. It never fails: it warns. */
export function startWatcher(options: Omit<TreeOptions, 'onFailure'>, log: Log): Watcher {
  /** One for each kind of failure, since thousands of folders may fail alike. */
  const warnings = new Map<unknown, CodedMessage>();
  const logged = new Set<unknown>();
  const tree = new FolderTree({
    ...options,
    onFailure(path, error) {
      const code = codeOf(error);
      if (!warnings.has(code)) warnings.set(code, warningOf(path, error));
      if (!logged.has(code)) log.warn(warnings.get(code)?.message);
      logged.add(code);
    },
  });

  let mounts: string | undefined;
  let [checkedAt, renewedAt] = [-Infinity, -Infinity];
  let onStarted: () => void;
  const started = new Promise<void>((resolve) => (onStarted = resolve));

  async function renewIfDue(signal: AbortSignal): Promise<void> {
    const startedAt = Date.now();
    // It may have gone and returned since the last check.
    const before = mounts !== undefined && !tree.exists ? MISSING : mounts;
    mounts = await mountsOf(options.root);
    checkedAt = performance.now();
    if (mounts === before && checkedAt - renewedAt < RENEW_MS) return;
    renewedAt = checkedAt;
    warnings.clear();
    const lastChangedAt = await tree.watchAll(signal);
    // The first scan runs beside the first walk, and may have listed a folder before it was watched.
    if (before === undefined ? lastChangedAt > startedAt : mounts !== before) options.onChange();
    onStarted();
  }

  const stopRepeating = repeat(
    { name: 'Watching the photo folder', everyMs: CATCH_UP_MS, log },
    async (signal) => {
      if (performance.now() - checkedAt >= MOUNT_CHECK_MS) await renewIfDue(signal);
      await tree.catchUp(signal);
    },
  );

  return {
    warnings: () => [...warnings.values()],
    started,
    async stop() {
      await stopRepeating();
      tree.close();
    },
  };
}

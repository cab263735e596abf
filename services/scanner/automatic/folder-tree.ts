import { type FSWatcher, readdirSync, type Stats, statSync, watch } from 'node:fs';
import { lstat, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { codeOf } from '../../platform/errors.js';
import { folderOf, keyIn, keyToBytes, nameOf, nameToKey } from '../../platform/storage/keys.js';

// On Linux, Node's recursive watch adds a watch for every file and reads the tree synchronously. So each folder
// gets a watch of its own here. macOS and Windows watch a whole tree natively, and get one watch.
const WATCHES_WHOLE_TREES = process.platform === 'darwin' || process.platform === 'win32';

export interface TreeOptions {
  root: string;
  followLinks: boolean;
  /** The gallery's data and cache folders. */
  ownFolders: readonly string[];
  /** A file or folder that no scan looks at or into, by its name. */
  isSkipped: (name: string) => boolean;
  /** A file that scans leave out, by its key. A folder's key is given with a slash at its end. */
  isIgnored: (key: string) => boolean;
  onChange: () => void;
  onFailure: (path: string, error: unknown) => void;
  /** Node's `fs.watch`, unless a test needs one that fails. */
  watch?: typeof watch;
}

interface Folder {
  /** Its device and inode. */
  identity: string;
  parent: Folder | undefined;
  watcher?: FSWatcher;
  children?: Map<string, Folder>;
}

/** What a walk came across. */
interface Findings {
  hasFiles: boolean;
  lastChangedAt: number;
}

const identityOf = ({ dev, ino }: Stats): string => `${dev}:${ino}`;

function isAtOrAbove(identity: string, folder: Folder | undefined): boolean {
  return folder !== undefined && (folder.identity === identity || isAtOrAbove(identity, folder.parent));
}

function close(folder: Folder | undefined): void {
  folder?.watcher?.close();
  folder?.children?.forEach(close);
}

/** The watches on a folder and all those below it. Only one of its methods may run at a time. */
export class FolderTree {
  readonly #options: TreeOptions;
  #top: Folder | undefined;
  #ownIdentities: string[] = [];
  /** The keys of what has appeared, gone or moved, and may be a folder. */
  #renamed = new Set<string>();

  constructor(options: TreeOptions) {
    this.#options = options;
  }

  /** Whether the folder itself was there when it was last looked for. */
  get exists(): boolean {
    return this.#top !== undefined;
  }

  /** Watches every folder anew. Gives the last time at which any of them gained or lost an entry. */
  async watchAll(signal: AbortSignal): Promise<number> {
    const own = await Promise.all(
      this.#options.ownFolders.map((path) => stat(path).then(identityOf, () => [])),
    );
    this.#ownIdentities = own.flat();
    const findings = { hasFiles: false, lastChangedAt: 0 };
    // The old watches are closed last, so that no event is lost in between.
    const old = this.#top;
    this.#top = await this.#walk('', undefined, findings, signal);
    close(old);
    return findings.lastChangedAt;
  }

  /** Brings the watches in step with the folders that came and went since the last call. */
  async catchUp(signal: AbortSignal): Promise<void> {
    const keys = this.#renamed;
    this.#renamed = new Set();
    for (const key of keys) {
      if (key === '') {
        await this.watchAll(signal);
        this.#options.onChange();
      } else if (await this.#renew(key, signal)) this.#options.onChange();
    }
  }

  close(): void {
    close(this.#top);
  }

  #pathOf(key: string): Buffer {
    return keyToBytes(key === '' ? this.#options.root : `${this.#options.root}/${key}`);
  }

  #find(key: string): Folder | undefined {
    return key === '' ? this.#top : this.#find(folderOf(key))?.children?.get(nameOf(key));
  }

  /** A folder of the same name may be another one, so it is always watched anew. Says whether a scan would care. */
  async #renew(key: string, signal: AbortSignal): Promise<boolean> {
    const parent = this.#find(folderOf(key));
    if (!parent) return false;
    const old = parent.children?.get(nameOf(key));
    const findings = { hasFiles: false, lastChangedAt: 0 };
    const folder = await this.#walk(key, parent, findings, signal);
    close(old);
    if (folder) (parent.children ??= new Map()).set(nameOf(key), folder);
    else parent.children?.delete(nameOf(key));
    if (findings.hasFiles) return true;
    return old ? !this.#options.isIgnored(`${key}/`) : !folder && !this.#options.isIgnored(key);
  }

  /** Undefined: there is no folder at this key. */
  async #walk(
    key: string,
    parent: Folder | undefined,
    findings: Findings,
    signal: AbortSignal,
  ): Promise<Folder | undefined> {
    const { followLinks, isSkipped, isIgnored } = this.#options;
    const path = this.#pathOf(key);
    // A link that stays inside the photo folder leads to one that is watched under its own name.
    const stats = await (followLinks || key === '' ? stat : lstat)(path).catch(() => undefined);
    if (!stats?.isDirectory() || signal.aborted) return undefined;
    const folder: Folder = { identity: identityOf(stats), parent };
    if (this.#ownIdentities.includes(folder.identity) || isAtOrAbove(folder.identity, parent)) return folder;
    try {
      folder.watcher = this.#watch(key);
      if (WATCHES_WHOLE_TREES) return folder;
      // Synchronous calls cost half as much, as in a scan's listing, and the event loop had its turn above.
      // Its time is asked again, since it may have changed just before the watch began.
      findings.lastChangedAt = Math.max(findings.lastChangedAt, statSync(path).mtimeMs);
      for (const entry of readdirSync(path, { encoding: 'buffer', withFileTypes: true })) {
        const mayBeFolder = entry.isDirectory() || (followLinks && entry.isSymbolicLink());
        if (!mayBeFolder && findings.hasFiles) continue;
        const name = nameToKey(entry.name);
        if (isSkipped(name)) continue;
        const child = mayBeFolder && (await this.#walk(keyIn(key, name), folder, findings, signal));
        if (child) (folder.children ??= new Map()).set(name, child);
        else findings.hasFiles ||= !isIgnored(keyIn(key, name));
      }
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return folder;
      findings.hasFiles = true;
      this.#options.onFailure(path.toString(), error);
    }
    return folder;
  }

  #watch(key: string): FSWatcher {
    const options = { encoding: 'buffer', persistent: false, recursive: WATCHES_WHOLE_TREES } as const;
    return (this.#options.watch ?? watch)(this.#pathOf(key), options, (event, name) =>
      this.#onEvent(key, event, name ? nameToKey(name) : ''),
    ).on('error', (error) => this.#options.onFailure(this.#pathOf(key).toString(), error));
  }

  #onEvent(folderKey: string, event: string, name: string): void {
    const { root, isSkipped, isIgnored, onChange } = this.#options;
    if (WATCHES_WHOLE_TREES) {
      const parts = name.split(process.platform === 'win32' ? '\\' : '/');
      if (!parts.some(isSkipped) && !isIgnored(parts.join('/'))) onChange();
      return;
    }
    // What befalls the watched folder itself, such as an unmount, is reported under its own name.
    if (event === 'rename' && name === (folderKey === '' ? basename(root) : nameOf(folderKey))) {
      this.#renamed.add(folderKey);
    } else if (!isSkipped(name)) {
      if (event === 'rename') this.#renamed.add(keyIn(folderKey, name));
      else if (!isIgnored(keyIn(folderKey, name))) onChange();
    }
  }
}

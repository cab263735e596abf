import { cpSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprintOf } from '../../services/media/originals.js';
import { folderOf, keyIn, nameOf } from '../../services/platform/storage/keys.js';
import { foldersAround } from '../../services/scanner/match/collections.js';
import { shotFile } from '../support/shots.js';

const POLICIES = { open: { public: true, inherit: true }, closed: { inherit: true } };
const pick = (items, number) => items[number % items.length];
const isIn = (path, folder) => `${path}/`.startsWith(`${folder}/`);

/**
 * An owner who handles whole folders, and knows which folder each decision was made on wherever it goes.
 * A shot is `closed` for good once a scan has seen it in a closed folder, unless it was published before.
 */
export class TreeOwner {
  /** By the path that each folder has now: `open` or `closed`. */
  #decisions = new Map();
  /** By the fingerprint of each of their files. */
  #shots = new Map();
  #count = 0;
  #away;

  constructor(rig) {
    this.rig = rig;
  }

  async begin() {
    const albums = [
      'kids/emma/a',
      'kids/emma/b',
      'kids/leo/c',
      'kids/leo/doctor',
      'kids/secret/d',
      'kids/secret/e',
    ];
    for (const folder of [...albums, 'private/f', 'private/old/g', 'private/old/h', 'inbox/i', 'inbox/j'])
      await this.#addAlbum(folder);
    await this.rig.scan();
    this.#decisions = new Map(Object.entries({ kids: 'open', 'kids/secret': 'closed', private: 'closed' }));
    for (const [path, decision] of this.#decisions)
      await this.rig.setCollectionPolicy(path, POLICIES[decision]);
    this.#decisions.set('kids/leo/doctor', 'closed');
    await this.rig.setAlbumPolicy(this.#keysIn('kids/leo/doctor')[0], POLICIES.closed);
    this.beforeScan();
    await this.afterScan(true);
  }

  keys() {
    return this.#entries().filter((key) => key.endsWith('.jpg'));
  }

  mayBeSeen({ fingerprint }) {
    return this.#shots.get(fingerprint).state === 'published';
  }

  openKeys() {
    return this.keys().filter((key) => this.#decisionOn(key) === 'open');
  }

  beforeScan() {
    this.#mark('open', 'published');
  }

  /** The owner sees where the shared collection has gone, and from then on takes that folder for it. */
  async afterScan(finished) {
    if (!finished) return;
    this.#mark('closed', 'closed');
    const { policies } = await this.rig.admin.ListPolicies({ target: 'TARGET_COLLECTION', all: true });
    const [openId] = policies.find(({ policy }) => policy.public).ids;
    const { path, missing } = (await this.rig.store.collections.all()).find(({ id }) => id === openId);
    if (!missing && !this.#decisions.has(path)) this.#decisions.set(path, 'open');
  }

  /** What must never put anything on the review list. Each takes two numbers that choose its folders. */
  everyday = {
    'add album': (a) => this.#addAlbum(this.#newPathIn(pick(this.#parents(), a))),
    rename: (a) =>
      this.#with(this.#movable(), a, (path) => this.#move(path, this.#newPathIn(folderOf(path)))),
    // A collection's last album stays, as taking it elsewhere looks just like moving the collection.
    'move among equals': (a, b) =>
      this.#with(
        this.#albums().filter(
          (path) => this.#albums().filter((other) => folderOf(other) === folderOf(path)).length > 1,
        ),
        a,
        (path) => {
          const decision = this.#decisionOn(folderOf(path));
          const fits = (to) => this.#decisionOn(to) === decision || (!decision && !this.#wasDecided(path));
          this.#with(this.#parents().filter(fits), b, (to) => this.#move(path, this.#newPathIn(to)));
        },
      ),
    retag: (a) => this.#with(this.#movable(), a, (path) => this.#rewrite(path, { tag: this.#newName() })),
    'unmount or mount': (a) =>
      this.#away
        ? this.mount()
        : this.#with(
            this.#movable().filter(
              (path) =>
                ![...this.#decisions].some(([at, decision]) => decision === 'closed' && isIn(at, path)),
            ),
            a,
            (path) => this.#unmount(path),
          ),
  };

  unusual = {
    move: (a, b) => this.#withTwo(a, b, (path, to) => this.#move(path, this.#newPathIn(to))),
    copy: (a, b) =>
      this.#withTwo(a, b, (path, to) =>
        cpSync(this.#pathOf(path), this.#pathOf(this.#newPathIn(to)), {
          recursive: true,
          preserveTimestamps: b % 2 === 0,
        }),
      ),
    remove: (a) => this.#with(this.#movable(), a, (path) => this.#remove(path)),
    wrap: (a) =>
      this.#with(this.#movable(), a, (path) =>
        this.#move(path, `${this.#newPathIn(folderOf(path))}/${nameOf(path)}`),
      ),
    dissolve: (a, b) =>
      this.#withTwo(a, b, (path, to) => {
        const children = this.#movable().filter((each) => folderOf(each) === path);
        for (const child of children) this.#move(child, this.#newPathIn(to));
        if (children.length > 0 && this.#keysIn(path).length === 0 && b % 2) this.#remove(path);
      }),
    swap: (a, b) =>
      this.#withTwo(a, b, (one, other) => {
        if (!other || isIn(one, other) || !this.#movable().includes(other)) return;
        for (const [from, to] of [
          [one, 'swapping'],
          [other, one],
          ['swapping', other],
        ])
          this.#move(from, to);
      }),
    split: (a, b) =>
      this.#with(this.#albums(), a, (path) => {
        const to = this.#newPathIn(pick([path, ...this.#parents()], b));
        const [key] = this.#keysIn(path).filter((each) => folderOf(each) === path);
        this.#move(key, `${to}/${nameOf(key)}`);
      }),
    refill: (a) =>
      this.#with(this.#movable(), a, (path) => {
        this.#remove(path);
        return this.#addAlbum(this.#newPathIn(path));
      }),
  };

  mount() {
    if (!this.#away) return;
    rmdirSync(this.#pathOf(this.#away));
    renameSync(this.#pathOf('../disk'), this.#pathOf(this.#away));
    this.#away = undefined;
  }

  #unmount(path) {
    renameSync(this.#pathOf(path), this.#pathOf('../disk'));
    mkdirSync(this.#pathOf(path));
    this.#away = path;
  }

  #pathOf = (key) => join(this.rig.library.root, key);
  #entries = () => readdirSync(this.rig.library.root, { recursive: true }).sort();
  #keysIn = (folder) => this.keys().filter((key) => isIn(key, folder));
  #albums = () => [...new Set(this.keys().map(folderOf))].filter((path) => this.#movable().includes(path));
  #allFolders = () => [...new Set(this.keys().flatMap((key) => foldersAround(folderOf(key))))];
  /** The folders above a mount point stay where they are. */
  #movable = () => this.#allFolders().filter((path) => !this.#away || !isIn(this.#away, path));
  #parents = () => ['', ...new Set(this.#allFolders().map(folderOf).filter(Boolean))];
  #newName = () => `n${(this.#count += 1)}x`;
  #newPathIn = (folder) => keyIn(folder, this.#newName());
  #decisionOn = (path) =>
    foldersAround(path)
      .map((each) => this.#decisions.get(each))
      .find(Boolean);
  #wasDecided = (path) => this.#keysIn(path).some((key) => this.#shotAt(key).state);
  #with = (paths, number, act) => paths.length > 0 && act(pick(paths, number));

  #shotAt(key) {
    const bytes = this.rig.bytesOf(key);
    return this.#shots.get(fingerprintOf(bytes.length, bytes));
  }

  #mark(decision, state) {
    for (const key of this.keys()) if (this.#decisionOn(key) === decision) this.#shotAt(key).state ??= state;
  }

  #withTwo(a, b, act) {
    return this.#with(this.#movable(), a, (path) =>
      act(
        path,
        pick(
          this.#parents().filter((to) => !isIn(to, path)),
          b,
        ),
      ),
    );
  }

  async #write(key, shot, options) {
    const bytes = await shotFile(shot.number, options);
    this.#shots.set(fingerprintOf(bytes.length, bytes), shot);
    await this.rig.library.put({ [key]: bytes });
  }

  async #addAlbum(path) {
    for (let count = 0; count < 2; count += 1)
      await this.#write(`${path}/${this.#newName()}.jpg`, { number: this.#count });
  }

  async #rewrite(path, options) {
    for (const key of this.#keysIn(path)) await this.#write(key, this.#shotAt(key), options);
  }

  #move(from, to) {
    mkdirSync(this.#pathOf(folderOf(to)), { recursive: true });
    renameSync(this.#pathOf(from), this.#pathOf(to));
    const moved = ([path, decision]) => [isIn(path, from) ? to + path.slice(from.length) : path, decision];
    this.#decisions = new Map([...this.#decisions].map(moved));
  }

  #remove(folder) {
    rmSync(this.#pathOf(folder), { recursive: true });
    for (const path of this.#decisions.keys()) if (isIn(path, folder)) this.#decisions.delete(path);
  }
}

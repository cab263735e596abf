import { cpSync, existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprintOf } from '../../services/media/originals.js';
import { folderOf, nameOf } from '../../services/platform/storage/keys.js';
import { shotFile, timeOfShot } from '../support/shots.js';

const FOLDERS = ['open', 'also open', 'private', 'spare', 'other'];
const pick = (items, number) => items[number % items.length];
const fingerprint = (bytes) => fingerprintOf(bytes.length, bytes);

/**
 * An owner who handles files, and knows which shot each of them is and who may see it. A shot is `hidden`,
 * or else `published` once the owner has made it public or put it in a folder that is shared.
 */
export class Owner {
  /** By fingerprint: the shot, and how the file was made. */
  #files = new Map();
  #shots = [];
  #shared = new Set();
  /** Contents that no whole scan has seen, and that only their name or place ties to a hidden shot. */
  #disguised = new Set();
  #names = 0;
  #away;

  /** `sameAge` gives every file one modification time, so that copies are as alike as in a bucket. */
  constructor(rig, sameAge) {
    Object.assign(this, { rig, library: rig.library, sameAge });
  }

  /** Two public albums with a hidden photo each, and a private one with a public photo. */
  async begin() {
    for (const folder of FOLDERS.slice(0, 3)) {
      for (let count = 0; count < 4; count += 1) await this.#addShot(folder, { dated: count !== 3 });
    }
    await this.rig.scan();
    for (const [folder, position] of [
      ['open', 1],
      ['also open', 3],
    ]) {
      const key = this.#keysIn(folder)[position];
      this.#fileAt(key).shot.hidden = true;
      await this.rig.setPhotoPolicy(key, {});
      await this.rig.publish(key);
      this.#share(folder);
    }
    const key = this.#keysIn('private')[2];
    Object.assign(this.#fileAt(key).shot, { published: true, ownPolicy: true });
    await this.rig.setPhotoPolicy(key, { public: true, download: true });
  }

  keys() {
    return readdirSync(this.library.root, { recursive: true })
      .filter((key) => /\.(jpg|png)$/.test(key))
      .sort();
  }

  mayBeSeen({ fingerprint: content }) {
    const { hidden, published } = this.#files.get(content).shot;
    return published && !hidden;
  }

  /** What a stranger should see after everyday handling. */
  openKeys() {
    return this.keys().filter((key) => {
      const { hidden, ownPolicy } = this.#fileAt(key).shot;
      return !hidden && (ownPolicy || this.#shared.has(folderOf(key)));
    });
  }

  /** By the rules, a folder that still holds any photo of a shared album is that album, whatever the owner meant. */
  async beforeScan() {
    const shared = await this.#sharedAlbums();
    for (const photo of await this.rig.store.photos.page('all', 0, 1000)) {
      const folder = shared.get(photo.albumId);
      const { shot } = this.#files.get(photo.original.fingerprint);
      const holdsIt =
        folder !== undefined && this.#keysIn(folder).some((key) => this.#fileAt(key).shot === shot);
      if (holdsIt) this.#share(folder);
    }
  }

  /** The owner sees which folders the shared albums have gone to. What is there already is not published by that. */
  async afterScan(finished) {
    for (const folder of (await this.#sharedAlbums()).values())
      if (this.#keysIn(folder).length > 0) this.#shared.add(folder);
    if (finished) this.#disguised.clear();
  }

  /** What must never put anything on the review list. Each takes two numbers that choose its files. */
  everyday = {
    add: (a, b) => this.#withFolder(a, (folder) => this.#addShot(folder, { dated: b % 3 > 0 })),
    'rename file': (a) => this.#withFile(a, (key) => this.#move(key, this.#newKey(folderOf(key), key))),
    'move file': (a, b) =>
      this.#withFile(a, (key) =>
        this.#withFolder(
          b,
          (to) => this.#keysIn(folderOf(key)).length > 3 && this.#move(key, this.#newKey(to, key)),
        ),
      ),
    'rename folder': (a, b) =>
      this.#withFolders(a, b, (from, to) => this.#isFree(to) && this.#moveFolder(from, to)),
    retag: (a) => this.#withFile(a, (key) => this.#remake(key, key, { tag: this.#newName() })),
    'retag folder': (a) => this.#eachIn(a, (key) => this.#remake(key, key, { tag: this.#newName() })),
    edit: (a) => this.#withFile(a, (key) => this.#fileAt(key).takenAt && this.#export(key, key)),
    touch: (a, b) => this.#eachIn(a, (key) => utimesSync(this.#pathOf(key), 1e9 + b, 1e9 + b)),
    'unmount or mount': (a) =>
      this.#away ? this.mount() : this.#withFolder(a, (folder) => this.#unmount(folder)),
  };

  unusual = {
    cull: (a, b) =>
      this.#eachIn(
        a,
        (key, index) => (b >> (index % 6)) % 2 && this.#isFreeToMove(key) && this.library.remove(key),
      ),
    merge: (a, b) => this.#withFolders(a, b, (from, to) => this.#moveSome(from, to, () => true)),
    split: (a, b) => this.#withFolders(a, b, (from, to) => this.#moveSome(from, to, (index) => index % 2)),
    copy: (a, b) =>
      this.#withFile(a, (key) =>
        this.#withTarget(b, (to) => this.#put(this.#newKey(to, key), this.rig.bytesOf(key))),
      ),
    'copy folder': (a, b) =>
      this.#withFolders(a, b, (from, to) => {
        if (!this.#isFree(to) || !this.#keysIn(from).every((key) => this.#isFreeToMove(key))) return;
        cpSync(this.#pathOf(from), this.#pathOf(to), { recursive: true, preserveTimestamps: b % 2 === 0 });
      }),
    'remove folder': (a) => this.#withFolder(a, (folder) => this.#removeFolder(folder)),
    'replace folder': (a, b) =>
      this.#withFolders(a, b, (from, to) => this.#removeFolder(to) && this.#moveFolder(from, to)),
    'refill folder': (a) =>
      this.#withFolder(a, async (folder) => {
        const keys = this.#keysIn(folder);
        this.#removeFolder(folder);
        for (const key of keys.filter((each) => each.endsWith('.jpg')))
          await this.#addShot(folder, { key, dated: true });
      }),
    'swap folders': (a, b) =>
      this.#withFolders(a, b, async (one, other) => {
        if (this.#isFree(other)) return;
        for (const [from, to] of [
          [one, 'swapping'],
          [other, one],
          ['swapping', other],
        ])
          await this.#moveFolder(from, to);
      }),
    'swap names': (a, b) =>
      this.#withFile(a, async (one) => {
        const other = pick(this.#keysIn(folderOf(one)), b);
        if (other === one || !this.#isFreeToMove(other) || !this.#allSeen(folderOf(one))) return;
        for (const [from, to] of [
          [one, 'swapping'],
          [other, one],
          ['swapping', other],
        ])
          await this.library.move(from, to);
      }),
    convert: (a, b) =>
      this.#withFile(a, async (key) => {
        const [to, format] = pick(
          [
            [key.replace(/\.jpg$/, '.png'), 'png'],
            [key.replace(/\.\w+$/, '-edited.jpg'), 'jpeg'],
          ],
          b,
        );
        if (existsSync(this.#pathOf(to))) return;
        await this.#export(key, to, { format, ...(b % 3 === 0 && { takenAt: '' }) });
        if (b % 5 < 2) await this.library.remove(key);
      }),
    're-export': (a, b) =>
      this.#rewriteFolder(a, b % 3, (position) => ({
        name: `trip-${position + 1}`,
        quality: this.#quality(),
      })),
    'correct clock': (a, b) =>
      this.#rewriteFolder(a, 0, (position, { takenAt }) => {
        const corrected =
          takenAt && new Date(Date.parse(`${takenAt}Z`) + 3_600_000).toISOString().slice(0, 19);
        const name = corrected ? `${corrected.replace(/\D/g, '')}x${b % 2 ? '' : position}` : this.#newName();
        return { name, takenAt: corrected, ...(b % 4 === 1 && { quality: this.#quality() }) };
      }),
  };

  async mount() {
    if (!this.#away) return;
    const { folder, shared } = this.#away;
    this.#away = undefined;
    rmdirSync(this.#pathOf(folder));
    await this.library.move('../disk', folder);
    this.#shared.delete(folder);
    if (shared) this.#shared.add(folder);
  }

  async #unmount(folder) {
    if (!this.#allSeen(folder)) return;
    this.#away = { folder, shared: this.#shared.has(folder) };
    await this.library.move(folder, '../disk');
    mkdirSync(this.#pathOf(folder));
  }

  #pathOf = (key) => join(this.library.root, key);
  #keysIn = (folder) => this.keys().filter((key) => folderOf(key) === folder);
  #fileAt = (key) => this.#files.get(fingerprint(this.rig.bytesOf(key)));
  #isFree = (folder) => this.#keysIn(folder).length === 0;
  #newName = () => `photo${(this.#names += 1) + 100}`;
  #newKey = (folder, like = '.jpg') => `${folder}/${this.#newName()}${like.slice(-4)}`;
  #quality = () => 20 + ((this.#names += 1) % 59);
  /** No rule can follow a picture that changes its pixels, its time, its name and its place between two scans. */
  #isFreeToMove = (key) => !this.#disguised.has(this.#fileAt(key));
  #allSeen = (folder) => this.#keysIn(folder).every((key) => this.#isFreeToMove(key));

  #withFile(number, act) {
    const key = pick(
      this.keys().filter((each) => this.#isFreeToMove(each)),
      number,
    );
    return key && act(key);
  }

  #withFolder(number, act) {
    const folder = pick(
      FOLDERS.filter((each) => !this.#isFree(each)),
      number,
    );
    return folder && act(folder);
  }

  #withTarget(number, act) {
    return act(
      pick(
        FOLDERS.filter((each) => each !== this.#away?.folder),
        number,
      ),
    );
  }

  #withFolders(a, b, act) {
    return this.#withFolder(a, (from) => this.#withTarget(b, (to) => from !== to && act(from, to)));
  }

  #eachIn(number, act) {
    return this.#withFolder(number, async (folder) => {
      for (const [index, key] of this.#keysIn(folder).entries()) await act(key, index);
    });
  }

  async #sharedAlbums() {
    const { policies } = await this.rig.admin.ListPolicies({ target: 'TARGET_ALBUM', all: true });
    const albums = await this.rig.store.albums.get(policies.flatMap(({ ids }) => ids));
    return new Map(albums.map(({ id, source }) => [id, source.path]));
  }

  #share(folder) {
    this.#shared.add(folder);
    for (const key of this.#keysIn(folder)) this.#fileAt(key).shot.published = true;
  }

  async #put(key, bytes) {
    await this.library.put({ [key]: bytes });
    if (this.sameAge) utimesSync(this.#pathOf(key), 1e9, 1e9);
    if (this.#shared.has(folderOf(key))) this.#fileAt(key).shot.published = true;
  }

  async #make(key, file) {
    const bytes = await shotFile(file.shot.number, file);
    if (!this.#files.has(fingerprint(bytes))) this.#files.set(fingerprint(bytes), file);
    await this.#put(key, bytes);
  }

  #addShot(folder, { dated, key = this.#newKey(folder) }) {
    const shot = { number: this.#shots.length };
    this.#shots.push(shot);
    return this.#make(key, { shot, takenAt: dated ? timeOfShot(shot.number) : '' });
  }

  async #remake(from, to, change, before = this.#fileAt(from)) {
    await this.#make(to, { ...before, ...change });
    const keepsTime = before.takenAt && (change.takenAt ?? before.takenAt) === before.takenAt;
    if (this.#disguised.has(before) || (change.quality && !keepsTime)) this.#disguised.add(this.#fileAt(to));
  }

  #export(from, to, change) {
    return this.#remake(from, to, { quality: this.#quality(), ...change });
  }

  /** Writes a folder's files anew under other names, leaving out the first few. */
  #rewriteFolder(number, dropped, changeOf) {
    return this.#withFolder(number, async (folder) => {
      if (!this.#allSeen(folder)) return;
      const files = this.#keysIn(folder).map((key) => [key, this.#fileAt(key)]);
      for (const [key] of files) await this.library.remove(key);
      for (const [position, [key, file]] of files.slice(dropped).entries()) {
        const { name, ...change } = changeOf(position, file);
        await this.#remake(key, `${folder}/${name}${key.slice(-4)}`, change, file);
      }
    });
  }

  async #move(from, to) {
    await this.library.move(from, to);
    if (this.#shared.has(folderOf(to))) this.#fileAt(to).shot.published = true;
  }

  async #moveSome(from, to, isChosen) {
    for (const [index, key] of this.#keysIn(from).entries()) {
      const target = `${to}/${nameOf(key)}`;
      if (isChosen(index) && this.#isFreeToMove(key) && !existsSync(this.#pathOf(target)))
        await this.#move(key, target);
    }
  }

  async #moveFolder(from, to) {
    this.#removeFolder(to);
    await this.library.move(from, to);
    if (this.#shared.delete(from)) this.#shared.add(to);
  }

  #removeFolder(folder) {
    rmSync(this.#pathOf(folder), { recursive: true, force: true });
    this.#shared.delete(folder);
    return true;
  }
}

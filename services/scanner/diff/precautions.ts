import { indexBy } from '../../platform/index-by.js';
import { normalised, stemOf } from '../naming/keys.js';
import type { Match } from './match-photos.js';
import { type Known, namesCamera, type Traits } from './model.js';

/** The policy that allows nobody. */
export const HIDDEN = '';

/** A photo that has a policy of its own. Equal policies have equal texts. */
export interface Guarded extends Known {
  policy: string;
}

/** What must be in place before a file is shown. */
export type Precaution =
  | { kind: 'copy'; sources: Guarded[] }
  /** With `newId`, the photo that it was matched with keeps its policy and goes missing. */
  | { kind: 'hide'; like: Guarded; newId: boolean };

/** The photos with policies of their own, by all that a file could have in common with one. */
export class Guards {
  readonly byId: ReadonlyMap<number, Guarded>;
  readonly #byFingerprint: Map<string, Guarded[]>;
  readonly #byStem: Map<string, Guarded[]>;
  readonly #byShot: Map<string, Guarded[]>;

  constructor(photos: readonly Guarded[]) {
    this.byId = new Map(photos.map((photo) => [photo.id, photo]));
    this.#byFingerprint = indexBy(photos, (photo) => [photo.fingerprint, ...photo.otherFingerprints]);
    this.#byShot = indexBy(photos, ({ shot }) => (shot ? [shot] : []));
    this.#byStem = indexBy(photos, ({ albumId, folder, name }) => [
      `${albumId}\0${stemOf(name)}`,
      `/${normalised(folder)}\0${stemOf(name)}`,
    ]);
  }

  twins(fingerprint: string): Guarded[] {
    return this.#byFingerprint.get(fingerprint) ?? [];
  }

  sameShot({ shot }: Traits): Guarded[] {
    return this.#byShot.get(shot) ?? [];
  }

  namesakes({ folder, name }: Traits, albumId: number | undefined): Guarded[] {
    const places = [`${albumId}`, `/${normalised(folder)}`];
    return places.flatMap((place) => this.#byStem.get(`${place}\0${stemOf(name)}`) ?? []);
  }

  /** Whether a new file could call for a precaution. */
  concern(file: Traits, albumId: number | undefined): boolean {
    if (this.byId.size === 0) return false;
    const twins = [file.fingerprint, ...file.otherFingerprints].flatMap((each) => this.twins(each));
    return twins.length + this.sameShot(file).length + this.namesakes(file, albumId).length > 0;
  }
}

/** What this scan found of a photo. `untouched`: its folder has not changed. */
export type Fate = Match['by'] | 'gone' | 'untouched';

interface Case {
  file: Traits;
  /** A known photo has this very content. */
  familiar: boolean;
  match: Match | undefined;
  albumId: number | undefined;
  guards: Guards;
  fateOf: (photo: Known) => Fate;
}

const stayed = (fate: Fate): boolean => fate === 'both' || fate === 'untouched' || fate === 'import';

/** A file has the content of the photo that it was matched with. These could be where it came from as well. */
function lookalikes({ file, albumId, guards, fateOf }: Case, { photo, by }: Match): Guarded[] {
  const exact = photo.contentVersion === file.contentVersion;
  if (exact && by === 'both' && !photo.missing) return [];
  return guards.twins(file.fingerprint).filter((twin) => {
    const twinExact = twin.contentVersion === file.contentVersion;
    if (exact !== twinExact) return twinExact;
    const fate = fateOf(twin);
    if (!twin.missing && !stayed(fate)) return true;
    // The file may be a copy of a twin that is still there, unless it is plainly the photo itself.
    if (exact && !photo.missing) return false;
    const cameWithIt = fate === 'both' && (twin.missing || !exact);
    return by === 'content' || (twin.albumId === albumId && !cameWithIt);
  });
}

/** As IMG_0041.JPG and IMG_0042.JPG: a camera's counter, where an edited copy's name gains or loses something. */
function numberedApart(one: string, other: string): boolean {
  const shape = (name: string): string => name.replace(/\d/g, '0');
  return one !== other && shape(one) === shape(other);
}

/** A file has other content than the photo that it was matched with. It could be one of these, edited or converted. */
function relatives({ file, familiar, match, albumId, guards, fateOf }: Case): Guarded[] {
  const left = (photo: Guarded): boolean => !stayed(fateOf(photo));
  const editedInPlace = match?.photo.shot === file.shot;
  // Scanned prints are often given one date by the hundred, so a date with no camera is not enough.
  const alike = (photo: Guarded): boolean =>
    namesCamera(file.shot) ||
    left(photo) ||
    (photo.albumId === albumId && stemOf(file.name).includes(stemOf(photo.name)));
  // The frames of a burst share their second and their camera.
  const otherFrame = (photo: Guarded): boolean =>
    !['gone', 'name'].includes(fateOf(photo)) && (familiar || numberedApart(file.name, photo.name));
  return [
    ...file.otherFingerprints.flatMap((fingerprint) => guards.twins(fingerprint)),
    ...guards.namesakes(file, albumId).filter(left),
    ...(editedInPlace ? [] : guards.sameShot(file).filter((photo) => alike(photo) && !otherFrame(photo))),
  ];
}

/** The rule that keeps a hidden photo hidden: where a file could be one, the more private outcome wins. */
export function precautionFor(given: Case): Precaution | undefined {
  const { file, match, guards } = given;
  if (guards.byId.size === 0 || match?.by === 'import') return undefined;
  const own = match && guards.byId.get(match.photo.id);
  if (own?.policy === HIDDEN) return undefined;

  if (match && match.by !== 'name') {
    const like = lookalikes(given, match).find(({ policy }) => policy !== own?.policy);
    return like && { kind: 'hide', like, newId: own !== undefined };
  }
  // A photo's policy was given to what it showed, and not to whatever later takes its name.
  const sameShot = file.shot !== '' && file.shot === own?.shot;
  if (own && !sameShot && (own.missing || own.name !== file.name))
    return { kind: 'hide', like: own, newId: true };

  const twins = guards.twins(file.fingerprint);
  const starting = own ?? (match ? undefined : twins[0]);
  const like = [...twins, ...relatives(given)].find(({ policy }) => policy !== starting?.policy);
  if (like) return { kind: 'hide', like, newId: own !== undefined };
  return match || twins.length === 0 ? undefined : { kind: 'copy', sources: twins };
}

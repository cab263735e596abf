import type { Media, VersionRole } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { asUtcOffset, hasTime, HOUR_MS, knownPart, millisecondsOf, MINUTE_MS } from './calendar.js';
import { readShotName, type ShotName } from './shot-names.js';

export { shotStemOf } from './shot-names.js';

/** A Live Photo's clip lasts about three seconds. */
const LONGEST_CLIP_SECONDS = 4.5;
/** A phone stamps a JPEG when it has finished working on it, some seconds after the RAW file. */
const SAME_MOMENT_MS = MINUTE_MS;
/** A file is compared with no more shots than this, nor with more files of one, so that the work stays linear. */
const MOST_COMPARED = 16;

interface NamedMedia {
  name: string;
  media: Media;
}

export interface Shot<F> {
  shown: F;
  others: { file: F; role: VersionRole }[];
}

interface Member<F extends NamedMedia = NamedMedia> extends ShotName {
  file: F;
  media: Media;
  video: boolean;
  /** Its place among the album's files. */
  index: number;
}

type Agreement = 'same' | 'unknown' | 'different';

function hasCaptureTime({ media }: Member): boolean {
  return (
    media.capturedFrom !== 'CAPTURE_SOURCE_MODIFIED' &&
    hasTime(knownPart(media.capturedAt, media.capturedPrecision))
  );
}

const isUtc = ({ media }: Member): boolean =>
  media.capturedFrom === 'CAPTURE_SOURCE_UTC' || media.capturedFrom === 'CAPTURE_SOURCE_GPS';
/** A video that tells no offset may be in UTC without saying so. */
const mayBeUtc = (member: Member): boolean =>
  isUtc(member) || (member.video && member.media.utcOffsetMinutes === undefined);
/** Editors that drop the capture time often write the time of saving where that of digitising goes. */
const mayTellTimeOfSaving = (member: Member): boolean =>
  member.edits > 0 &&
  (member.media.capturedFrom === 'CAPTURE_SOURCE_DIGITISED' || (member.video && isUtc(member)));

function compareTimes(a: Member, b: Member): Agreement {
  // A name such as PXL_20240504_080000000 is itself a capture time.
  if (/(?<!\d)(?:19|20)\d{6}[-_]?\d{6}/.test(a.key)) return 'same';
  if (!hasCaptureTime(a) || !hasCaptureTime(b)) return 'unknown';
  const apart = millisecondsOf(a.media.capturedAt) - millisecondsOf(b.media.capturedAt);
  if (Math.abs(apart) <= SAME_MOMENT_MS) return 'same';
  if ((mayBeUtc(a) || mayBeUtc(b)) && asUtcOffset(apart, SAME_MOMENT_MS) !== undefined) return 'same';
  // The owner may have put the clock right in the sidecar of only one of them.
  const corrected = [a, b].some(({ media }) => media.capturedFrom === 'CAPTURE_SOURCE_SIDECAR');
  if (corrected && Math.abs(apart) <= 26 * HOUR_MS) return 'unknown';
  return mayTellTimeOfSaving(apart > 0 ? a : b) ? 'unknown' : 'different';
}

function compareWithShot(member: Member, shot: readonly Member[]): Agreement {
  const answers = shot.map((other) => compareTimes(member, other));
  if (answers.includes('same')) return 'same';
  return answers.includes('different') ? 'different' : 'unknown';
}

function isClipOf(clip: Member, shot: readonly Member[], times: Agreement): boolean {
  const { livePhotoId, durationSeconds, contentType } = clip.media;
  const ids = shot.map(({ media }) => media.livePhotoId).filter(Boolean);
  if (livePhotoId && ids.includes(livePhotoId)) return true;
  if (times === 'different' || (livePhotoId && ids.length > 0 && clip.edits <= 0)) return false;
  if (livePhotoId || clip.motion) return true;
  const short = durationSeconds > 0 && durationSeconds <= LONGEST_CLIP_SECONDS;
  return (
    short &&
    (times === 'same' ||
      contentType === 'video/quicktime' ||
      ids.length > 0 ||
      shot.some(({ motion }) => motion))
  );
}

const isHeif = ({ media }: Member): boolean => /^image\/hei[cf]/.test(media.contentType);

/** Whether a file is a version of a shot that has its name. */
function belongsTo(member: Member, shot: readonly Member[], times: Agreement): boolean {
  if (member.video && !shot[0]?.video) return isClipOf(member, shot, times);
  if (times === 'different') return false;
  // With no original to go by, numbered edits may as well be a series.
  if (member.edits > 1 && times !== 'same' && shot.every(({ edits }) => edits > 0)) return false;
  if (shot.some(({ edits, media }) => edits !== member.edits || media.raw !== member.media.raw)) return true;
  // What is left are two formats of one picture: a RAW file and its DNG, or a HEIC and its JPEG.
  return times === 'same' && (member.media.raw || shot.some((other) => isHeif(other) !== isHeif(member)));
}

function findShot<M extends Member>(member: M, shots: readonly M[][]): M[] | undefined {
  let possible: M[] | undefined;
  for (const shot of shots.slice(0, MOST_COMPARED)) {
    const compared = shot.slice(0, MOST_COMPARED);
    const times = compareWithShot(member, compared);
    if (!belongsTo(member, compared, times)) continue;
    if (times === 'same') return shot;
    possible ??= shot;
  }
  return possible;
}

/** Pictures, then RAW files, then videos. A shot's first member so tells whether it is a picture or a video. */
const kindOrder = ({ video, media }: Member): number => (video ? 2 : Number(media.raw));

function toShot<F extends NamedMedia>(members: Member<F>[]): Shot<F> & { index: number } {
  const [shown, ...others] = members.sort(
    (a, b) => kindOrder(a) - kindOrder(b) || b.edits - a.edits || Number(isHeif(a)) - Number(isHeif(b)),
  ) as [Member<F>, ...Member<F>[]];
  const roleOf = ({ video, media, edits }: Member): VersionRole => {
    if (media.raw) return 'VERSION_ROLE_RAW';
    // The clip of the unedited picture shows what the edit cropped out, so it is not the one to play.
    if (video && !shown.video && edits > 0 === shown.edits > 0) return 'VERSION_ROLE_MOTION';
    return edits > 0 ? 'VERSION_ROLE_EDIT' : 'VERSION_ROLE_ORIGINAL';
  };
  return {
    index: shown.index,
    shown: shown.file,
    others: others.map((member) => ({ file: member.file, role: roleOf(member) })),
  };
}

/**
 * Groups the files of one album into shots, by the makers' naming together with capture times. Every file is
 * in exactly one. The last edit is shown, and shots come in the order of their shown files.
 */
export function groupShots<F extends NamedMedia>(files: readonly F[]): Shot<F>[] {
  const members = files.map((file, index): Member<F> => {
    const { key, edits, motion } = readShotName(file.name);
    const { media } = file;
    return { key, edits, motion, file, media, index, video: media.kind === 'MEDIA_KIND_VIDEO' };
  });
  const shots: Member<F>[][] = [];
  const byKey = new Map<string, Member<F>[][]>();
  const byLivePhotoId = new Map<string, Member<F>[]>();
  // Plain names go first, so that each edit can choose among all the originals.
  const byTurn = indexBy(members, (member) => [2 * kindOrder(member) + Number(member.edits !== 0)]);
  for (const member of [0, 2, 1, 3, 4, 5].flatMap((turn) => byTurn.get(turn) ?? [])) {
    const { livePhotoId } = member.media;
    const namesakes = byKey.get(member.key);
    let shot = namesakes && findShot(member, namesakes);
    if (member.video) shot ??= byLivePhotoId.get(livePhotoId);
    if (shot) shot.push(member);
    else {
      shot = [member];
      shots.push(shot);
      if (namesakes) namesakes.push(shot);
      else byKey.set(member.key, [shot]);
    }
    if (livePhotoId && !member.video && !byLivePhotoId.has(livePhotoId)) byLivePhotoId.set(livePhotoId, shot);
  }
  return shots
    .map(toShot)
    .sort((a, b) => a.index - b.index)
    .map(({ shown, others }) => ({ shown, others }));
}

import type { Media } from '../../generated/catalog.js';
import { indexBy } from '../../platform/index-by.js';
import { stemOf } from '../naming/keys.js';

/** A Live Photo's clip lasts about three seconds. */
const LONGEST_CLIP_SECONDS = 4.5;

interface File {
  name: string;
  media: Media;
}

function isClipOf(clip: Media, still: Media): boolean {
  if (clip.livePhotoId && still.livePhotoId) return clip.livePhotoId === still.livePhotoId;
  const short = clip.durationSeconds > 0 && clip.durationSeconds <= LONGEST_CLIP_SECONDS;
  return (
    clip.livePhotoId !== '' || (short && (still.livePhotoId !== '' || clip.contentType === 'video/quicktime'))
  );
}

/** Among the files of one album, gives each RAW file and Live Photo clip the picture that shows in its place. */
export function findPairs<F extends File>(files: readonly F[]): Map<F, F> {
  const isVideo = ({ media }: F): boolean => media.kind === 'MEDIA_KIND_VIDEO';
  const pairs = new Map<F, F>();
  const seconds = files.filter((file) => file.media.raw || isVideo(file));
  if (seconds.length === 0) return pairs;

  const stills = files
    .filter((file) => !isVideo(file))
    .sort((a, b) => Number(a.media.raw) - Number(b.media.raw));
  const byStem = indexBy(stills, ({ name }) => [stemOf(name)]);
  const byLivePhoto = indexBy(stills, ({ media }) =>
    media.livePhotoId && !media.raw ? [media.livePhotoId] : [],
  );
  for (const file of seconds) {
    const namesakes = byStem.get(stemOf(file.name)) ?? [];
    const shown = isVideo(file)
      ? (namesakes.find(({ media }) => isClipOf(file.media, media)) ??
        byLivePhoto.get(file.media.livePhotoId)?.[0])
      : namesakes.find(({ media }) => !media.raw);
    if (shown) pairs.set(file, shown);
  }
  return pairs;
}

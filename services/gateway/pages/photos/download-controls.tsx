import type { VNode } from 'preact';
import { isCleanedType } from '../../../media/location/clean.js';
import type { Translator } from '../../../i18n/translator.js';
import { Icon } from '../icon.js';
import { type Page, usePage } from '../render.js';
import type { Listed } from './shown.js';

/** Pictures that any phone or computer opens. */
const COMMON_TYPE = /^image\/(jpeg|png|gif|webp)$/;

/** As far as its type tells. A page reads no original, so it does not know of a damaged one. */
const isSubstituted = ({ cleaned, contentType }: Listed): boolean => cleaned && !isCleanedType(contentType);

/** Whether it can be had as a JPEG too, since not every device opens its download. */
export function offersJpeg(photo: Listed): boolean {
  const { video, contentType } = photo;
  return !video && contentType !== '' && !COMMON_TYPE.test(contentType) && !isSubstituted(photo);
}

function downloadUrl({ urls }: Page, photo: Listed): string {
  return `${urls.original(photo.id)}?download`;
}

/** How the download differs from the original, if it does. */
export function downloadNote(photo: Listed, t: Translator): string | undefined {
  if (!photo.cleaned) return undefined;
  if (!isSubstituted(photo)) return t('The download comes without its location.');
  return photo.video
    ? t('The location cannot be removed from this file, so you get the video as it plays here.')
    : t('The location cannot be removed from this file, so you get a full-size copy of the picture.');
}

export function DownloadButtons({ photo }: { photo: Listed }): VNode {
  const page = usePage();
  const { t } = page;
  const substituted = isSubstituted(photo);
  return (
    <>
      <a class="button" href={downloadUrl(page, photo)} download>
        <Icon name="download" />
        {t('Download')} {!substituted && <span class="size">{t.bytes(photo.bytes)}</span>}
      </a>
      {offersJpeg(photo) && (
        <a class="button" href={`${downloadUrl(page, photo)}&format=jpeg`} download>
          <Icon name="download" />
          {t('Download as JPEG')}
        </a>
      )}
    </>
  );
}

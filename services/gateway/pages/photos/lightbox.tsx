import type { VNode } from 'preact';
import { Icon, type IconName } from '../icon.js';
import { PHOTOS_PER_PAGE } from '../paging.js';
import { type Page, usePage } from '../render.js';
import { largeImage } from '../renditions.js';
import { downloadNote, downloadUrl } from './download-controls.js';
import { shortCaption, type Shown, USUAL_SIZE } from './shown.js';

type Data = Record<`data-${string}`, string | number | undefined>;

/** What the script needs to fetch the rest of a run of photos. `pageUrl` lacks only a page's number. */
export function sequenceData(offset: number, total: number, pageUrl: string): Data {
  return {
    'data-offset': offset,
    'data-total': total,
    'data-page-size': PHOTOS_PER_PAGE,
    'data-page-url': pageUrl,
  };
}

/** What the lightbox needs to show a photo. */
export function slideData(page: Page, photo: Shown): Data {
  const { width, height, srcset } = largeImage(page, photo, photo.size ?? USUAL_SIZE);
  return {
    'data-size': `${width}x${height}`,
    'data-srcset': srcset,
    'data-caption': shortCaption(photo) || undefined,
    'data-video': photo.video ? page.urls.video(photo.id, photo.contentVersion) : undefined,
    'data-clip': photo.clip && page.urls.video(photo.id, photo.clip),
    'data-download': photo.download ? downloadUrl(page, photo) : undefined,
    'data-download-note': downloadNote(photo, page.t),
  };
}

function Control({ name, label, icons }: { name: string; label: string; icons: IconName[] }): VNode {
  return (
    <button type="button" class={`control ${name}`} aria-label={label} title={label}>
      {icons.map((icon) => (
        <Icon name={icon} />
      ))}
    </button>
  );
}

/** Plays a motion clip. The script reveals it on a photo that has one. */
export function LiveButton(): VNode {
  const { t } = usePage();
  return (
    <button type="button" class="button live" title={t('See this photo move')} aria-pressed="false" hidden>
      <Icon name="play" />
      <Icon name="pause" />
      {t('Live')}
    </button>
  );
}

/** The lightbox's controls and sentences, so that its script holds no text of its own. */
export function LightboxTemplate(): VNode {
  const { t } = usePage();
  return (
    <template
      id="lightbox"
      data-label={t('Photo viewer')}
      data-photo-error={t('This photo cannot be shown. Reload the page to try again.')}
      data-video-wait={t('Getting the video ready. The first time, this can take a few minutes.')}
      data-video-error={t('This video cannot be played here.')}
    >
      <div class="lightbox-bar pswp__hide-on-close">
        <Control name="close" label={t('Close')} icons={['close']} />
        <span class="counter" aria-live="polite" />
        <Control name="slideshow" label={t('Slideshow')} icons={['play', 'pause']} />
        <Control name="show-details" label={t('Details')} icons={['info']} />
        <a class="control download" aria-label={t('Download')} title={t('Download')} download>
          <Icon name="download" />
        </a>
      </div>
      <div class="pswp__hide-on-close">
        <LiveButton />
      </div>
      <div class="lightbox-arrows pswp__hide-on-close">
        <Control name="previous" label={t('Previous photo')} icons={['left']} />
        <Control name="next" label={t('Next photo')} icons={['right']} />
      </div>
      <p class="lightbox-caption pswp__hide-on-close" dir="auto" />
      <section class="lightbox-details" aria-label={t('Details')} tabIndex={0} hidden />
    </template>
  );
}

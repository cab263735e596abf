import type { VNode } from 'preact';
import type { Translator } from '../../../i18n/translator.js';
import type { GatewaySettings } from '../../settings.js';
import { Icon, type IconName } from '../icon.js';
import { PHOTOS_PER_PAGE } from '../paging.js';
import { markupOf, type Page, usePage } from '../render.js';
import { largeRenditions } from '../renditions.js';
import { downloadNote, offersJpeg } from './download-controls.js';
import { type Listed, sizeOf } from './shown.js';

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

/**
 * What the lightbox needs to show a photo. Its script makes the addresses of the large renditions and of the
 * download from that of the image, since they would be a third of an album's page.
 */
export function slideData({ t, urls, settings }: Page, photo: Listed): Data {
  const { width, height, widths } = largeRenditions(settings, sizeOf(photo));
  return {
    'data-size': `${width}x${height}`,
    'data-large': widths,
    'data-caption': photo.label || undefined,
    'data-video': photo.video ? urls.video(photo.id, photo.contentVersion) : undefined,
    'data-clip': photo.clip ? urls.video(photo.id, photo.clip) : undefined,
    'data-download': photo.download ? (offersJpeg(photo) ? 'or-jpeg' : '') : undefined,
    'data-download-note': downloadNote(photo, t),
  };
}

interface ControlProps {
  name: string;
  label: string;
  icons: IconName[];
  hidden?: boolean;
}

function Control({ name, label, icons, hidden }: ControlProps): VNode {
  return (
    <button type="button" class={`control ${name}`} aria-label={label} title={label} hidden={hidden}>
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

function Controls(): VNode {
  const { t, settings } = usePage();
  // A script cannot read a file from the S3 server's origin.
  const shares = settings.GALLERY_DELIVERY !== 'redirect';
  return (
    <>
      <div class="lightbox-bar pswp__hide-on-close">
        <Control name="close" label={t('Close')} icons={['close']} />
        <span class="counter" aria-live="polite" />
        <Control name="slideshow" label={t('Slideshow')} icons={['play', 'pause']} />
        <Control name="show-details" label={t('Details')} icons={['info']} />
        {shares && <Control name="share-photo" label={t('Share this photo')} icons={['share']} hidden />}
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
      <div
        class="share-status"
        aria-live="polite"
        data-waiting={t('Getting the photo ready…')}
        data-failed={t('This photo cannot be shared from here. Download it instead.')}
      >
        <span />
        <button type="button" class="button" hidden>
          {t('Ready. Tap here to share it.')}
        </button>
      </div>
      <p class="lightbox-caption pswp__hide-on-close" dir="auto" />
      <section class="lightbox-details" aria-label={t('Details')} tabIndex={0} hidden />
    </>
  );
}

/** They depend on the language and the settings alone, and are half of the elements around a grid. */
const renderedControls = new WeakMap<Translator, { settings: GatewaySettings; __html: string }>();

/** The lightbox's controls and sentences, so that its script holds no text of its own. */
export function LightboxTemplate(): VNode {
  const page = usePage();
  const { t, settings } = page;
  let controls = renderedControls.get(t);
  if (controls?.settings !== settings) {
    renderedControls.set(t, (controls = { settings, __html: markupOf(page, <Controls />) }));
  }
  return (
    <template
      id="lightbox"
      data-label={t('Photo viewer')}
      data-photo-error={t('This photo cannot be shown. Reload the page to try again.')}
      data-video-wait={t('Getting the video ready. The first time, this can take a few minutes.')}
      data-video-error={t('This video cannot be played here.')}
      dangerouslySetInnerHTML={controls}
    />
  );
}

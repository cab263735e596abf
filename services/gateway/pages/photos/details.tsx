import type { VNode } from 'preact';
import { knownDate } from '../../i18n/translator.js';
import { Icon } from '../icon.js';
import { usePage } from '../render.js';
import { downloadUrl } from './lightbox.js';
import { clockOf, type Shown } from './shown.js';

/** The lightbox's panel shows this too: its script takes it from the photo's page. */
export function Details({ photo }: { photo: Shown }): VNode {
  const page = usePage();
  const { t, urls, view } = page;
  const { album, size } = photo;
  const taken = knownDate(photo.takenAt, photo.takenPrecision);
  const file = [
    photo.filename,
    size && `${size.width} × ${size.height}`,
    photo.seconds > 0 && clockOf(photo.seconds),
  ];
  const facts: [string, VNode | string | undefined][] = [
    [t('Date'), taken && <time dateTime={taken}>{t.photoDate(photo)}</time>],
    [t('Album'), album && <a href={urls.album(album.id)}>{album.name}</a>],
    [t('Camera'), photo.camera],
    [t('Keywords'), photo.keywords.join(', ')],
    [t('File'), file.filter(Boolean).join(' · ')],
  ];
  return (
    <div class="details">
      {photo.caption && (
        <p class="caption" dir="auto">
          {photo.caption}
        </p>
      )}
      <dl>
        {facts.map(
          ([name, value]) =>
            value && (
              <div>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      <div class="actions">
        {photo.download && (
          <a class="button" href={downloadUrl(page, photo)} download>
            <Icon name="download" />
            {t('Download')} <span class="size">{t.bytes(photo.bytes)}</span>
          </a>
        )}
        {view?.can('admin') && (
          <a class="button" href={urls.to(`/admin/photos/${photo.id}/`)}>
            <Icon name="adjust" />
            {t('Manage')}
          </a>
        )}
      </div>
    </div>
  );
}

import type { VNode } from 'preact';
import { ShareButton } from '../../admin/parts/share-button.js';
import { MAX_QUERY_LENGTH } from '../../api/limits.js';
import type { Urls } from '../../http/urls.js';
import { knownDate } from '../../../i18n/translator.js';
import { Icon } from '../icon.js';
import { choosesPublic } from '../lists/listing.js';
import { mapUrl } from '../map/map-link.js';
import { type Page, usePage } from '../render.js';
import { DownloadButtons, downloadNote } from './download-controls.js';
import { exposureText } from './exposure.js';
import { clockOf, type Shown } from './shown.js';

const PLACE_ZOOM = 12;

/** Each leads to the search for it. */
function searchLinks(words: readonly string[], urls: Urls): VNode | undefined {
  if (words.length === 0) return undefined;
  return (
    <>
      {words.map((word, index) => (
        <>
          {index > 0 && ', '}
          <a href={urls.to('/', { q: word.slice(0, MAX_QUERY_LENGTH) })}>{word}</a>
        </>
      ))}
    </>
  );
}

function placeLink({ t, urls, view }: Page, photo: Shown): VNode | undefined {
  const location = photo.locate(t.locale);
  if (!view || !location) return undefined;
  const { position, place } = location;
  // The gallery's map may leave out a public album, as lists do.
  const mayBeLeftOut = photo.album && choosesPublic(view) && !view.isPersonal(photo.album);
  const within = mayBeLeftOut ? { albumId: photo.album?.id } : {};
  return (
    <a href={mapUrl(urls, within, { position, zoom: PLACE_ZOOM })}>{place?.name ?? t('See on the map')}</a>
  );
}

/** The lightbox's panel shows this too: its script takes it from the photo's page. */
export function Details({ photo }: { photo: Shown }): VNode {
  const page = usePage();
  const { t, urls, view } = page;
  const { album, width, height } = photo;
  const taken = knownDate(photo.takenAt, photo.takenPrecision);
  const file = [
    photo.filename,
    width > 0 && height > 0 && `${width} × ${height}`,
    photo.seconds > 0 && clockOf(photo.seconds),
  ];
  const facts: [string, VNode | string | undefined][] = [
    [t('Date'), taken && <time dateTime={taken}>{t.photoDate(photo)}</time>],
    [t('Album'), album && <a href={urls.album(album.id)}>{album.name}</a>],
    [t('Place'), placeLink(page, photo)],
    [t('People'), searchLinks(photo.people, urls)],
    [t('Camera'), photo.camera],
    [t('Lens'), photo.lens],
    [t('Exposure'), photo.exposure && exposureText(photo.exposure, t)],
    [t('Keywords'), photo.keywords.join(', ')],
    [t('File'), file.filter(Boolean).join(' · ')],
    [t('Download'), downloadNote(photo, t)],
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
        {photo.download && <DownloadButtons photo={photo} />}
        <ShareButton target="photo" id={photo.id} />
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

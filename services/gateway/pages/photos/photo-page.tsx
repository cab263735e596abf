import type { VNode } from 'preact';
import { notFound } from '../../http/failures.js';
import type { View } from '../../view/view.js';
import { BackLink } from '../back-link.js';
import { Breadcrumbs } from '../collections/breadcrumbs.js';
import { Icon } from '../icon.js';
import { Layout } from '../layout.js';
import { LinkPreview } from '../link-preview.js';
import { pageParameter, PHOTOS_PER_PAGE } from '../paging.js';
import { usePage } from '../render.js';
import { largeImage } from '../renditions.js';
import { Details } from './details.js';
import { GRID_ASSETS } from './grid.js';
import { LightboxTemplate, LiveButton, sequenceData, slideData } from './lightbox.js';
import { labelOf, type Shown, showPhotos, sizeOf } from './shown.js';

function Picture({ photo }: { photo: Shown }): VNode {
  const page = usePage();
  const { t, urls } = page;
  const { src, srcset, sizes, width, height } = largeImage(page, photo, sizeOf(photo));
  const label = labelOf(photo, t);
  if (photo.video) {
    const video = urls.video(photo.id, photo.contentVersion);
    return (
      <video
        src={video}
        poster={src}
        width={width}
        height={height}
        aria-label={label}
        preload="none"
        controls
        playsInline
      />
    );
  }
  return (
    <a href={src} data-url={urls.photo(photo.id)} {...slideData(page, photo)}>
      <img sizes={sizes} srcset={srcset} src={src} width={width} height={height} alt={label} />
    </a>
  );
}

function Step({ rel, id, label }: { rel: 'prev' | 'next'; id: number | undefined; label: string }): VNode {
  const { urls } = usePage();
  const icon = <Icon name={rel === 'prev' ? 'left' : 'right'} />;
  if (!id) return <span class="button">{icon}</span>;
  return (
    <a class="button" rel={rel} href={urls.photo(id)} aria-label={label}>
      {icon}
    </a>
  );
}

/** A photo whose album is hidden stands alone: no name, position or neighbour tells of the album. */
function PhotoPage({ view, photo }: { view: View; photo: Shown }): VNode {
  const { t, urls } = usePage();
  const { album } = photo;
  const ids = album ? view.photoIds(album) : [photo.id];
  const index = ids.indexOf(photo.id);
  const title = labelOf(photo, t);
  const page = pageParameter(Math.floor(index / PHOTOS_PER_PAGE) + 1);
  const above = album ? view.tree.breadcrumbs(album) : [];
  const head = album && (
    <LinkPreview
      title={photo.label || album.name}
      description={t.photoDate(photo) || t.albumDate(album)}
      path={urls.photo(photo.id)}
      photo={photo}
    />
  );
  return (
    <Layout title={title} query="" assets={GRID_ASSETS} head={head} indexable={album !== undefined}>
      <h1 class="visually-hidden">{title}</h1>
      {above.length > 0 && <Breadcrumbs above={above} />}
      {album && (
        <nav class="photo-nav" aria-label={t('Album')}>
          <BackLink href={urls.to(`/album/${album.id}/`, { page })} label={album.name} />
          <span class="muted">
            {index + 1} / {ids.length}
          </span>
          <Step rel="prev" id={ids[index - 1]} label={t('Previous photo')} />
          <Step rel="next" id={ids[index + 1]} label={t('Next photo')} />
        </nav>
      )}
      <div class="photo">
        <div class="picture">
          <div
            class="stage"
            {...sequenceData(index, ids.length, album ? `${urls.album(album.id)}?page=` : '')}
          >
            <Picture photo={photo} />
          </div>
          {photo.clip && <LiveButton />}
        </div>
        <Details photo={photo} />
      </div>
      <LightboxTemplate />
    </Layout>
  );
}

export async function photoPage(view: View, id: number): Promise<VNode> {
  const [photo] = await showPhotos(view, [id]);
  if (!photo) throw notFound();
  return <PhotoPage view={view} photo={photo} />;
}

import type { VNode } from 'preact';
import { gatewayError } from '../../error-codes.js';
import { contentsOf } from '../../media/archive-folders.js';
import type { View } from '../../view/view.js';
import type { VisibleCollection } from '../../view/visible-tree.js';
import { archiveBytes, DownloadNotice } from '../albums/download.js';
import { PHOTOS_PER_PAGE } from '../paging.js';
import { usePage } from '../render.js';

export interface Offer {
  /** Unset where the photos are too many to add up on the collection's page. */
  bytes?: number;
}

/** Unset if the viewer may download nothing in the collection. */
export async function offerOf(view: View, collection: VisibleCollection): Promise<Offer | undefined> {
  let ids: number[] = [];
  for (const album of view.tree.albumsBelow(collection)) {
    ids = ids.concat(view.downloadableIds(album));
    if (ids.length > PHOTOS_PER_PAGE) return {};
  }
  return ids.length > 0 ? { bytes: await archiveBytes(view, ids) } : undefined;
}

function DownloadPage({
  collection: { id, name },
  ...size
}: {
  collection: VisibleCollection;
  count: number;
  bytes: number;
}): VNode {
  const { t, urls } = usePage();
  const back = { href: urls.collection(id), label: t('Back to the collection') };
  return <DownloadNotice title={name} href={urls.collectionArchive(id)} back={back} {...size} />;
}

export async function collectionDownloadPage(view: View, collection: VisibleCollection): Promise<VNode> {
  const { photoIds } = contentsOf(view, collection);
  if (photoIds.length === 0) throw gatewayError('collection-not-downloadable');
  return (
    <DownloadPage
      collection={collection}
      count={photoIds.length}
      bytes={await archiveBytes(view, photoIds)}
    />
  );
}

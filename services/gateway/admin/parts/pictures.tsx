import type { VNode } from 'preact';
import type { AlbumAnswer } from '../../api/operations/albums.js';
import type { PhotoAnswer } from '../../api/operations/photos.js';
import { allowsNobody, isHidden, type Reach, reachesNobody } from '../../api/reach.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { Badge, line, Link, PostButton, useRoute } from './controls.js';
import { Row } from './lists.js';
import { SelectBox } from './selection.js';
import { howMany, someNames } from './wording.js';

export function Thumbnail({ id }: { id: number | undefined }): VNode {
  const { urls, view } = usePage();
  const photo = view?.photo(id ?? 0);
  if (!photo) return <span class="thumbnail" />;
  return (
    <img
      class="thumbnail"
      src={urls.rendition('thumb', photo.id, photo.contentVersion)}
      alt=""
      loading="lazy"
    />
  );
}

/** `nobody` is the word for when it reaches no one. */
function ReachBadges({ reach, nobody }: { reach: Reach | undefined; nobody: string }): VNode {
  const { t } = usePage();
  if (!reach || reachesNobody(reach)) return <Badge>{nobody}</Badge>;
  if (reach.public) return <Badge tone="public">{t('Public')}</Badge>;
  return (
    <>
      {!allowsNobody(reach) && <Badge tone="shared">{someNames(t, [...reach.groups, ...reach.users])}</Badge>}
      {reach.shareLinks > 0 && (
        <Badge tone="shared">{t.plural(reach.shareLinks, '{count} share link', '{count} share links')}</Badge>
      )}
    </>
  );
}

export function AlbumReach({ album }: { album: AlbumAnswer }): VNode {
  const { t } = usePage();
  return (
    <>
      <ReachBadges reach={album.access} nobody={album.policy ? t('Nobody') : t('Nobody yet')} />
      {album.policy?.inherit === false && <Badge>{t('without its photos')}</Badge>}
    </>
  );
}

export function PhotoReach({ photo }: { photo: PhotoAnswer }): VNode {
  const { t } = usePage();
  if (isHidden(photo.policy)) return <Badge tone="bad">{t('Hidden')}</Badge>;
  return (
    <>
      <ReachBadges reach={photo.access} nobody={t('Nobody yet')} />
      {photo.policy && <Badge>{t('Own access')}</Badge>}
      {photo.exposed && <Badge tone="public">{t('Outside its album')}</Badge>}
    </>
  );
}

export function AlbumRow({ album, selectable }: { album: AlbumAnswer; selectable?: boolean }): VNode {
  const { t, view } = usePage();
  const visible = view?.album(album.id);
  return (
    <Row
      lead={
        <>
          {selectable && <SelectBox id={album.id} name={album.name} />}
          <Thumbnail id={album.coverPhotoId ?? (visible && view?.photoIds(visible)[0])} />
        </>
      }
      name={<Link to={at.album(album.id)}>{album.name || t('Untitled album')}</Link>}
      about={line(album.date && t.date(album.date), album.category, howMany(t, 'photo', album.photoCount))}
    >
      <AlbumReach album={album} />
    </Row>
  );
}

export function HideButton({ photo, class: look }: { photo: PhotoAnswer; class?: string }): VNode {
  const { t } = usePage();
  const hidden = isHidden(photo.policy);
  return (
    <PostButton
      to={at.photo(photo.id) + (hidden ? 'unhide' : 'hide')}
      fields={{ back: useRoute() }}
      class={look}
      about={photo.filename}
    >
      {hidden ? t('Show') : t('Hide')}
    </PostButton>
  );
}

function PhotoTile({ photo }: { photo: PhotoAnswer }): VNode {
  return (
    <li id={`photo-${photo.id}`} class={isHidden(photo.policy) ? 'tile is-hidden' : 'tile'}>
      <SelectBox id={photo.id} name={photo.filename} />
      <Link to={at.photo(photo.id)}>
        <Thumbnail id={photo.id} />
        <span class="name">{photo.filename}</span>
      </Link>
      <HideButton photo={photo} class="small" />
      <div class="badges">
        <PhotoReach photo={photo} />
      </div>
    </li>
  );
}

export function PhotoTiles({ photos }: { photos: PhotoAnswer[] }): VNode {
  return (
    <ul class="tiles">
      {photos.map((photo) => (
        <PhotoTile photo={photo} />
      ))}
    </ul>
  );
}

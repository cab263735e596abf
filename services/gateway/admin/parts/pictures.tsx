import type { VNode } from 'preact';
import type { AlbumAnswer } from '../../api/operations/albums.js';
import type { PhotoAnswer } from '../../api/operations/photos.js';
import type { AccessAnswer, FolderSharing, FolderTarget } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { folderName, fullName, parentOf } from '../places.js';
import { Badge, line, Link, PostButton, useRoute } from './controls.js';
import { Row } from './lists.js';
import { Breadcrumbs } from './places.js';
import { SelectBox } from './selection.js';
import { albumDate, howMany, someNames } from './wording.js';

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

/** `nobody` is the word for when no one sees it. */
export function AccessBadges({
  access,
  nobody,
}: {
  access: AccessAnswer | undefined;
  nobody: string;
}): VNode {
  const { t } = usePage();
  if (!access || access.level === 'nobody') return <Badge>{nobody}</Badge>;
  if (access.level === 'public') return <Badge tone="public">{t('Public')}</Badge>;
  const names = someNames(t, [...access.groups, ...access.users]);
  return (
    <>
      {names && <Badge tone="shared">{names}</Badge>}
      {access.shareLinks > 0 && (
        <Badge tone="shared">
          {t.plural(access.shareLinks, '{count} share link', '{count} share links')}
        </Badge>
      )}
    </>
  );
}

interface FolderBadgesProps {
  target: FolderTarget;
  folder: Partial<FolderSharing> & { id: number; missing?: boolean };
}

/** Who sees an album or a collection, and where that comes from. */
export function FolderBadges({ target, folder }: FolderBadgesProps): VNode {
  const { t, view } = usePage();
  const { id, access, policy, effectivePolicy, sourceCollectionId, waiting } = folder;
  const isInherited = sourceCollectionId && !(target === 'collection' && sourceCollectionId === id);
  return (
    <>
      {folder.missing && <Badge tone="bad">{t('Missing')}</Badge>}
      {waiting && <Badge tone="waiting">{t('Waits for review')}</Badge>}
      {!(waiting && access?.level === 'nobody') && (
        <AccessBadges access={access} nobody={effectivePolicy ? t('Nobody') : t('Nobody yet')} />
      )}
      {isInherited && (
        <Badge>{t('from {name}', { name: folderName(t, view, 'collection', sourceCollectionId) })}</Badge>
      )}
      {policy && parentOf(view, target, id) && <Badge>{t('Own access')}</Badge>}
      {effectivePolicy?.inherit === false && <Badge>{t('without its photos')}</Badge>}
      {effectivePolicy?.review && <Badge>{t('you look first')}</Badge>}
    </>
  );
}

type PhotoAccess = Pick<PhotoAnswer, 'access' | 'policy' | 'hidden' | 'waiting' | 'exposed'>;

export function PhotoBadges({ photo }: { photo: PhotoAccess }): VNode {
  const { t } = usePage();
  if (photo.waiting) return <Badge tone="waiting">{t('Waits for review')}</Badge>;
  if (photo.hidden) return <Badge tone="bad">{t('Hidden')}</Badge>;
  return (
    <>
      <AccessBadges access={photo.access} nobody={photo.policy ? t('Nobody') : t('Nobody yet')} />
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
          {selectable && (
            <SelectBox
              id={album.id}
              name={album.missing ? album.name : fullName(t, view, 'album', album.id)}
            />
          )}
          <Thumbnail id={album.coverPhotoId ?? (visible && view?.photoIds(visible)[0])} />
        </>
      }
      name={
        <>
          <Breadcrumbs target="album" id={album.id} />
          <Link to={at.album(album.id)}>{album.name || t('Untitled album')}</Link>
        </>
      }
      about={line(
        albumDate(t, album),
        album.category,
        !album.missing && howMany(t, 'photo', album.photoCount),
      )}
    >
      <FolderBadges target="album" folder={album} />
    </Row>
  );
}

/** Hide or Show, or both for a photo that waits. */
export function HideButtons({ photo, class: look }: { photo: PhotoAnswer; class?: string }): VNode {
  const { t } = usePage();
  const common = { fields: { back: useRoute() }, class: look, about: photo.filename };
  return (
    <>
      {(photo.waiting || photo.hidden) && (
        <PostButton to={`${at.photo(photo.id)}unhide`} {...common}>
          {t('Show')}
        </PostButton>
      )}
      {(photo.waiting || !photo.hidden) && (
        <PostButton to={`${at.photo(photo.id)}hide`} {...common}>
          {t('Hide')}
        </PostButton>
      )}
    </>
  );
}

function PhotoTile({ photo }: { photo: PhotoAnswer }): VNode {
  return (
    <li id={`photo-${photo.id}`} class={photo.hidden ? 'tile is-hidden' : 'tile'}>
      <SelectBox id={photo.id} name={photo.filename} />
      <Link to={at.photo(photo.id)}>
        <Thumbnail id={photo.id} />
        <span class="name">{photo.filename}</span>
      </Link>
      <div class="toggles">
        <HideButtons photo={photo} class="small" />
      </div>
      <div class="badges">
        <PhotoBadges photo={photo} />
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

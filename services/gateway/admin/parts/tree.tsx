import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { pageOf } from '../../api/fields.js';
import {
  describeFolderSharing,
  type FolderSharing,
  type FolderTarget,
  summariseFolders,
} from '../../api/sharing.js';
import { Icon } from '../../pages/icon.js';
import { usePage } from '../../pages/render.js';
import type { View } from '../../view/view.js';
import type { VisibleCollection } from '../../view/visible-tree.js';
import { at, withQuery } from '../addresses.js';
import type { Form } from '../form.js';
import { folderName, fullName } from '../places.js';
import { line, Link, useRoute } from './controls.js';
import { translatorOf } from './dialogue.js';
import { Pager, pagingOf, Row, Rows, ROWS_A_PAGE } from './lists.js';
import { FolderBadges, Thumbnail } from './pictures.js';
import { howMany, policyWords } from './wording.js';

/** Deeper rows are indented no further, to leave room on a phone. */
const MAX_INDENT = 6;

const collator = new Intl.Collator('en', { numeric: true });
const byName = (a: { name: string }, b: { name: string }): number => collator.compare(a.name, b.name);

interface TreeRow {
  target: FolderTarget;
  id: number;
  depth: number;
}

/** A folder that is both has one row, as a collection. */
function listRows(
  view: View,
  parent: VisibleCollection | undefined,
  isOpen: (id: number) => boolean,
  depth = 0,
): TreeRow[] {
  const albums = parent
    ? parent.albums.filter((album) => album !== parent.ownAlbum)
    : view.albums().filter((album) => !view.tree.collectionOf(album));
  return [
    ...(parent?.children ?? view.tree.top)
      .toSorted(byName)
      .flatMap((child): TreeRow[] => [
        { target: 'collection', id: child.id, depth },
        ...(isOpen(child.id) ? listRows(view, child, isOpen, depth + 1) : []),
      ]),
    ...albums.sort(byName).map(({ id }): TreeRow => ({ target: 'album', id, depth })),
  ];
}

interface FolderRowProps extends TreeRow {
  sharing: FolderSharing;
  /** The access of a collection's own photos, where they have their own. */
  ownPhotos: FolderSharing | undefined;
  open: boolean;
  /** The collections that the owner has folded or unfolded. */
  flipped: ReadonlySet<number>;
}

function FoldLink({ id, open, flipped }: FolderRowProps): VNode {
  const { t, urls, view } = usePage();
  const flip = flipped.has(id) ? [...flipped].filter((each) => each !== id) : [...flipped, id];
  const name = { name: folderName(t, view, 'collection', id) };
  return (
    <a
      class={open ? 'fold is-open' : 'fold'}
      id={`collection-${id}`}
      href={urls.to(`${withQuery(useRoute(), { flip: flip.join() || undefined })}#collection-${id}`)}
      aria-label={open ? t('Fold {name}', name) : t('Unfold {name}', name)}
    >
      <Icon name="right" />
    </a>
  );
}

function FolderRow(props: FolderRowProps): VNode {
  const { t, view } = usePage();
  const { target, id, depth, sharing, ownPhotos } = props;
  const collection = target === 'collection' ? view?.collection(id) : undefined;
  const album = target === 'album' ? view?.album(id) : undefined;
  return (
    <Row
      lead={
        <span class="branch">
          {Array.from({ length: Math.min(depth, MAX_INDENT) }, () => (
            <span class="indent" />
          ))}
          {album ? (
            <Thumbnail id={album.coverPhotoId || view?.photoIds(album)[0]} />
          ) : (
            <FoldLink {...props} />
          )}
        </span>
      }
      name={<Link to={at[target](id)}>{folderName(t, view, target, id)}</Link>}
      about={
        <>
          {line(
            collection && howMany(t, 'album', collection.albumCount),
            album && t.albumDate(album),
            album && howMany(t, 'photo', view?.photoCount(album) ?? 0),
          )}
          {ownPhotos?.policy &&
            ` · ${t('its own photos: {access}', { access: policyWords(t, 'album', ownPhotos.policy) })}`}
        </>
      }
    >
      <FolderBadges target={target} folder={{ ...sharing, id }} />
      <Link to={`${at[target](id)}share`} class="button small">
        {t('Share')}
        <span class="visually-hidden"> {fullName(t, view, target, id)}</span>
      </Link>
    </Row>
  );
}

/** A page of the tree below a collection, or of all of it. A small tree starts unfolded, and a large one folded. */
export async function loadTree(context: Context, form: Form, root?: VisibleCollection): Promise<VNode> {
  const { view } = context;
  const startsOpen = (root?.albumCount ?? view.albums().length) <= ROWS_A_PAGE / 2;
  const flipped = new Set(form.ids('flip'));
  const isOpen = (id: number): boolean => startsOpen !== flipped.has(id);
  const all = listRows(view, root, isOpen);
  const paging = pagingOf(form, ROWS_A_PAGE, 'rows');
  const rows = pageOf(all, paging);
  const ownAlbumOf = ({ target, id }: TreeRow): { id: number } | undefined =>
    target === 'collection' ? view.collection(id)?.ownAlbum : undefined;
  const [collection, album] = await Promise.all([
    summariseFolders(
      context,
      'collection',
      rows.filter(({ target }) => target === 'collection'),
    ),
    summariseFolders(
      context,
      'album',
      rows.flatMap((row) => (row.target === 'album' ? row : (ownAlbumOf(row) ?? []))),
    ),
  ]);
  return (
    <div id="tree">
      <div class="card list tree">
        <Rows empty={translatorOf(context)('There are none yet.')}>
          {rows.map((row) => {
            const own = ownAlbumOf(row);
            const sharing = describeFolderSharing({ collection, album }[row.target](row.id));
            return (
              <FolderRow
                {...row}
                sharing={sharing}
                ownPhotos={own && describeFolderSharing(album(own.id))}
                open={isOpen(row.id)}
                flipped={flipped}
              />
            );
          })}
        </Rows>
      </div>
      <Pager {...paging} total={all.length} field="rows" anchor="#tree" />
    </div>
  );
}

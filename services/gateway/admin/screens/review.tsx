import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { acceptReviews, dismissReviews, listReview, type ReviewKind } from '../../api/operations/review.js';
import type { PhotoFile, ReviewItem, VerdictName } from '../../api/review-items.js';
import { parseItemId, type ReasonName } from '../../api/waiting.js';
import type { Translator } from '../../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import { after, at, withQuery } from '../addresses.js';
import type { Form } from '../form.js';
import { Badge, type Fields, Link, PostButton, useRoute } from '../parts/controls.js';
import { translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { AccessBadges, Thumbnail } from '../parts/pictures.js';
import { howMany } from '../parts/wording.js';
import { fullName } from '../places.js';
import { action, type AdminRoute, screen } from '../route.js';

const LIST = '/admin/review/';
const FILTERS = ['reason', 'album'];

function reasonTitle(t: Translator, reason: ReasonName): string {
  return {
    requested: t('You asked to look first'),
    folderMoved: t('A moved folder'),
    folderCopied: t('A copied folder'),
    collectionInDoubt: t('Found in a changed collection'),
    folderGone: t('Found where a closed folder was'),
    albumMoved: t('Found beside a moved album'),
    albumReplaced: t('Replaced an album’s photos'),
    contentChanged: t('The file has changed'),
    resemblesRestricted: t('Like a restricted photo'),
    restrictedGone: t('Where a restricted photo was'),
    notShownBefore: t('Not shown before'),
    rejected: t('Marked as rejected'),
    other: t('Unsure'),
  }[reason];
}

function countWords(t: Translator, { folders, count }: ReviewKind): string {
  return folders ? t.plural(count, '{count} folder', '{count} folders') : howMany(t, 'photo', count);
}

/** For the overview: what waits, and why. */
export function WaitingCard({ reasons }: { reasons: ReviewKind[] }): VNode {
  const { t } = usePage();
  return (
    <Card title={t('What waits for your review')}>
      <Rows>
        {reasons.map((kind) => (
          <Row
            name={<Link to={`${LIST}?reason=${kind.reason}`}>{reasonTitle(t, kind.reason)}</Link>}
            about={kind.message}
          >
            <Badge tone="waiting">{countWords(t, kind)}</Badge>
          </Row>
        ))}
      </Rows>
    </Card>
  );
}

interface VerdictProps {
  fields: Fields;
  about: string;
  /** How many items the buttons settle, where that is more than one. */
  count?: number;
  suggestion?: VerdictName;
}

function VerdictButtons({ fields, about, count, suggestion }: VerdictProps): VNode {
  const { t } = usePage();
  // The page that was open may no longer exist once these items have left the list.
  const back = withQuery(useRoute(), { page: undefined });
  const values = { count: t.number(count ?? 1) };
  const labels = count
    ? { accept: t('Show all {count}', values), dismiss: t('Hide all {count}', values) }
    : { accept: t('Show'), dismiss: t('Hide') };
  return (
    <div class="actions">
      {(['accept', 'dismiss'] as const).map((verdict) => (
        <PostButton
          to={LIST + verdict}
          fields={{ ...fields, back }}
          class={verdict === suggestion ? 'small primary' : 'small'}
          about={about}
        >
          {labels[verdict]}
        </PostButton>
      ))}
    </div>
  );
}

function KindButtons({ kind, about }: { kind: ReviewKind; about: string }): VNode | null {
  const { reason, albumId, seen, count } = kind;
  if (count === 1) return null;
  return (
    <VerdictButtons fields={{ reason, album: albumId ?? undefined, seen }} about={about} count={count} />
  );
}

function Picture({ photo, label }: { photo: Omit<PhotoFile, 'albumId'>; label: string }): VNode {
  return (
    <Link to={at.photo(photo.photoId)} class="picture">
      <Thumbnail id={photo.photoId} />
      <small class="muted">{label}</small>
      <span title={photo.path}>{photo.filename}</span>
    </Link>
  );
}

function FolderPictures({ item }: { item: ReviewItem }): VNode {
  const { t, view } = usePage();
  const { id } = parseItemId(item.id);
  const target = item.target === 'collection' ? 'collection' : 'album';
  const collection = view?.collection(item.collectionId ?? 0);
  return (
    <>
      <div class="samples">
        {item.samplePhotoIds.map((photoId) => (
          <Thumbnail id={photoId} />
        ))}
      </div>
      <p>
        <Link to={at[target](id)}>{fullName(t, view, target, id)}</Link>
        {collection && ` · ${howMany(t, 'album', collection.albumCount)}`}
        <br />
        <code>{item.path}</code>
      </p>
    </>
  );
}

function Item({ item, revision }: { item: ReviewItem; revision: number }): VNode {
  const { t } = usePage();
  const { photoId, related, suggestion } = item;
  return (
    <li>
      {photoId === null ? (
        <FolderPictures item={item} />
      ) : (
        <div class="pair">
          <Picture photo={{ ...item, photoId }} label={t('Waits')} />
          {related && (
            <Picture photo={related} label={related.missing ? t('Related, now missing') : t('Related')} />
          )}
        </div>
      )}
      <p>
        <span class="muted">{t('If shown, seen by:')}</span>{' '}
        <AccessBadges access={item.accessIfAccepted} nobody={t('Nobody')} />
      </p>
      <p class="muted">
        {suggestion === 'accept' ? t('The scan suggests showing it.') : t('The scan suggests hiding it.')}
      </p>
      <VerdictButtons
        fields={{ ids: item.id, basedOnRevision: revision }}
        about={item.name}
        suggestion={suggestion}
      />
    </li>
  );
}

function Kind({ kind, items, revision }: { kind: ReviewKind; items: ReviewItem[]; revision: number }): VNode {
  const { t, view } = usePage();
  const albumId = kind.albumId ?? 0;
  const album = kind.folders ? countWords(t, kind) : fullName(t, view, 'album', albumId);
  const title = reasonTitle(t, kind.reason);
  return (
    <section class="card review">
      <div class="heading">
        <div>
          <h2>
            {title} · {kind.folders ? album : <Link to={at.album(albumId)}>{album}</Link>}
          </h2>
          <p class="muted">{kind.message}</p>
        </div>
        <KindButtons kind={kind} about={`${title}, ${album}`} />
      </div>
      <ul>
        {items.map((item) => (
          <Item item={item} revision={revision} />
        ))}
      </ul>
    </section>
  );
}

async function showReview(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  const [filter, paging] = [form.pick(FILTERS), pagingOf(form)];
  const { items, total, revision, kinds, reasons } = await listReview.perform(context, {
    ...filter,
    ...paging,
  });
  const isFiltered = Object.keys(filter).length > 0;
  // A reason whose photos are all in one album has its buttons on that album's card.
  const inSeveralAlbums = reasons.filter(({ seen }) => !kinds.some((kind) => kind.seen === seen));
  return (
    <Frame
      title={t('Review')}
      section="review"
      about={t('A scan was not sure who may see these. Nobody new sees them until you decide.')}
      actions={
        isFiltered && (
          <Link to={LIST} class="button">
            {t('See all that waits')}
          </Link>
        )
      }
    >
      {total === 0 && (
        <p class="card empty">{isFiltered ? t('Nothing matches.') : t('Nothing waits for review.')}</p>
      )}
      {inSeveralAlbums.length > 0 && (
        <Card title={t('In all albums')}>
          <Rows>
            {inSeveralAlbums.map((kind) => (
              <Row
                name={<Link to={`${LIST}?reason=${kind.reason}`}>{reasonTitle(t, kind.reason)}</Link>}
                about={countWords(t, kind)}
              >
                <KindButtons kind={kind} about={reasonTitle(t, kind.reason)} />
              </Row>
            ))}
          </Rows>
        </Card>
      )}
      {kinds.map((kind) => (
        <Kind
          kind={kind}
          items={items.filter(
            ({ reason, target, albumId }) =>
              reason === kind.reason &&
              (target === 'photo' ? !kind.folders && albumId === kind.albumId : kind.folders),
          )}
          revision={revision}
        />
      ))}
      <Pager {...paging} total={total} />
    </Frame>
  );
}

function settleWith(call: typeof acceptReviews, done: 'accepted' | 'dismissed'): AdminRoute['handle'] {
  return async (context, form) => {
    const { revision } = await call.perform(context, {
      ...form.pick([...FILTERS, 'seen', 'basedOnRevision']),
      ids: form.has('ids') ? form.list('ids') : undefined,
    });
    return after(done, form.back(LIST), revision);
  };
}

export const reviewRoutes = [
  screen('/review/', showReview),
  action('/review/accept', settleWith(acceptReviews, 'accepted')),
  action('/review/dismiss', settleWith(dismissReviews, 'dismissed')),
];

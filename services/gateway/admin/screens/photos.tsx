import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import type { AnswerOf } from '../../api/operation.js';
import { listPhotos } from '../../api/operations/photos.js';
import { usePage } from '../../pages/render.js';
import type { Form } from '../form.js';
import { translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { Pager, pagingOf, TILES_A_PAGE } from '../parts/lists.js';
import { PhotoTiles } from '../parts/pictures.js';
import { Filters } from '../parts/search.js';
import { SelectionBar } from '../parts/selection.js';
import { howMany } from '../parts/wording.js';
import { screen } from '../route.js';
import { PHOTO_FILTERS } from '../selection.js';

interface PhotoBrowserProps extends AnswerOf<typeof listPhotos> {
  filter: Record<string, string>;
  paging: ReturnType<typeof pagingOf>;
}

/** Photos to search, select and hide: those of one album, or of all. */
function PhotoBrowser({ photos, total, filter, paging }: PhotoBrowserProps): VNode {
  const { t } = usePage();
  const anchor = filter.album && '#photos';
  return (
    <>
      <Filters
        label={filter.album ? t('File name or caption') : t('Caption, keyword or album')}
        filter={filter}
        anchor={anchor}
        kinds={[
          ['hidden', t('Hidden')],
          ['waiting', t('Waits for review')],
          ['own', t('Own access')],
          ['exposed', t('Outside its album')],
        ]}
      />
      {total > 0 ? (
        <SelectionBar target="photo" filter={filter} total={total} />
      ) : (
        <p class="empty">{t('Nothing matches.')}</p>
      )}
      <PhotoTiles photos={photos} />
      <Pager {...paging} total={total} anchor={anchor} />
    </>
  );
}

export async function loadAlbumPhotos(context: Context, form: Form, albumId: number): Promise<VNode> {
  const t = translatorOf(context);
  const filter = { ...form.pick(['q', 'access']), album: String(albumId) };
  const paging = pagingOf(form, TILES_A_PAGE);
  const list = await listPhotos.perform(context, { ...filter, ...paging });
  return (
    <>
      <h2 id="photos">{t('Photos')}</h2>
      <PhotoBrowser {...list} filter={filter} paging={paging} />
    </>
  );
}

export const photoListRoutes = [
  screen('/photos/', async (context, form) => {
    const t = translatorOf(context);
    const [filter, paging] = [form.pick(PHOTO_FILTERS), pagingOf(form, TILES_A_PAGE)];
    const list = await listPhotos.perform(context, { ...filter, ...paging });
    return (
      <Frame title={t('Photos')} section="photos" about={howMany(t, 'photo', list.total)}>
        <PhotoBrowser {...list} filter={filter} paging={paging} />
      </Frame>
    );
  }),
];

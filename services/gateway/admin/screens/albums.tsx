import { listAlbums } from '../../api/operations/albums.js';
import { translatorOf } from '../parts/dialogue.js';
import { Frame } from '../parts/frame.js';
import { Pager, pagingOf, Rows } from '../parts/lists.js';
import { AlbumRow } from '../parts/pictures.js';
import { Filters } from '../parts/search.js';
import { SelectionBar } from '../parts/selection.js';
import { howMany } from '../parts/wording.js';
import { screen } from '../route.js';
import { ALBUM_FILTERS } from '../selection.js';

export const albumListRoutes = [
  screen('/albums/', async (context, form) => {
    const t = translatorOf(context);
    const [filter, paging] = [form.pick(ALBUM_FILTERS), pagingOf(form)];
    const { albums, total } = await listAlbums.perform(context, { ...filter, ...paging });
    const empty =
      context.view.albums().length > 0
        ? t('Nothing matches.')
        : t('There are no albums yet. A scan finds them.');
    return (
      <Frame title={t('Albums')} section="albums" about={howMany(t, 'album', total)}>
        <Filters
          label={t('Name, folder or caption')}
          filter={filter}
          kinds={[['undecided', t('Nobody yet')]]}
        />
        {total > 0 && <SelectionBar target="album" filter={filter} total={total} />}
        <div class="card list">
          <Rows empty={empty}>
            {albums.map((album) => (
              <AlbumRow album={album} selectable />
            ))}
          </Rows>
        </div>
        <Pager {...paging} total={total} />
      </Frame>
    );
  }),
];

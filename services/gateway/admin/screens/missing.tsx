import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { listMissing, purgeMissing } from '../../api/operations/upkeep.js';
import { nothingChosen } from '../../api/validate.js';
import { after } from '../addresses.js';
import type { Form } from '../form.js';
import { line, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { SelectAll, SelectBox } from '../parts/selection.js';
import { howMany } from '../parts/wording.js';
import { action, type Outcome, screen } from '../route.js';

const LIST = '/admin/missing/';

async function showMissing(context: Context, form: Form): Promise<VNode> {
  const t = translatorOf(context);
  const paging = pagingOf(form);
  const { albums, albumTotal, photos, photoTotal } = await listMissing.perform(context, paging);
  const row = (field: string, id: number, name: string, path: string): VNode => (
    <Row
      lead={<SelectBox field={field} id={id} name={name} />}
      name={name}
      about={<code>{path || '/'}</code>}
    />
  );
  return (
    <Frame
      title={t('Missing albums and photos')}
      section="scans"
      about={t('Their files are gone. They keep their access and come back whole if the files return.')}
      narrow
    >
      {albumTotal + photoTotal === 0 ? (
        <p class="card empty">{t('Nothing is missing.')}</p>
      ) : (
        <PostForm id="selection" class="selection" to={`${LIST}purge`} fields={{ back: LIST }}>
          <SelectAll total={albumTotal + photoTotal} />
          <div class="actions">
            <button class="button small danger">{t('Forget them')}</button>
          </div>
        </PostForm>
      )}
      {albums.length > 0 && (
        <Card title={howMany(t, 'album', albumTotal)}>
          <Rows>{albums.map(({ id, name, path }) => row('albums', id, name, path))}</Rows>
        </Card>
      )}
      {photos.length > 0 && (
        <Card title={howMany(t, 'photo', photoTotal)}>
          <Rows>{photos.map(({ id, filename, path }) => row('photos', id, filename, path))}</Rows>
        </Card>
      )}
      <Pager {...paging} total={Math.max(albumTotal, photoTotal)} />
    </Frame>
  );
}

async function purge(context: Context, form: Form): Promise<Outcome> {
  const t = translatorOf(context);
  const [all, albums, photos] = [form.has('all'), form.ids('albums'), form.ids('photos')];
  if (!all && albums.length + photos.length === 0) {
    throw nothingChosen();
  }
  const { albumTotal, photoTotal } = all
    ? await listMissing.perform(context, { pageSize: 1 })
    : { albumTotal: albums.length, photoTotal: photos.length };
  // If a scan has found more missing since the owner was asked, they are asked again.
  const counted = `${albumTotal},${photoTotal}`;
  if (!form.has('confirmed') || form.text('counted') !== counted) {
    form.fields.set('counted', counted);
    return (
      <Confirm question={t('Forget them for good?')} yes={t('Forget them')} form={form} back={LIST}>
        <p class="lead">{line(howMany(t, 'album', albumTotal), howMany(t, 'photo', photoTotal))}</p>
        <p>
          {t(
            'Their access and your edits are lost. If a hidden photo returns, it is a new photo, and no longer hidden.',
          )}
        </p>
      </Confirm>
    );
  }
  await purgeMissing.perform(context, { all, albums, photos });
  return after('purged', LIST);
}

export const missingRoutes = [screen('/missing/', showMissing), action('/missing/purge', purge)];

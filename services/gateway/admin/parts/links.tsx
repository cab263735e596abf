import type { VNode } from 'preact';
import { isLoopback } from '../../../platform/hosts.js';
import { DAY_MS } from '../../../platform/time.js';
import type { Context } from '../../api/context.js';
import { MAX_PAGE_SIZE, MAX_TEXT_LENGTH } from '../../api/limits.js';
import { listShareLinks, type NewLink, type ShareLinkAnswer } from '../../api/operations/links.js';
import type { FolderTarget } from '../../api/sharing.js';
import { QrCode } from '../../pages/qr-code.js';
import { usePage } from '../../pages/render.js';
import type { Form } from '../form.js';
import { at } from '../addresses.js';
import { fullName } from '../places.js';
import { Badge, Choice, Field, line, Link, Options, PostButton, useRoute } from './controls.js';
import { translatorOf } from './dialogue.js';
import { Card, Frame, type Section } from './frame.js';
import { Row, Rows } from './lists.js';
import { LocationField } from './location.js';
import { ViewAsButton } from './people.js';
import { expiryWords, hasExpired, lifeWords, locationWords, shareName, someNames } from './wording.js';

const DAYS = /^\d{1,4}$/;
const NEVER = 'never';

export function ExpiryField({ chosen }: { chosen: string }): VNode {
  const { t } = usePage();
  const lives = new Set([1, 7, 30, 90, 365, ...(DAYS.test(chosen) ? [Number(chosen)] : [])]);
  const options = [...lives]
    .sort((a, b) => a - b)
    .map((days): [string, string] => [
      String(days),
      t.plural(days, 'After {count} day', 'After {count} days'),
    ]);
  return (
    <Field label={t('Expires')}>
      <select name="days">
        <Options options={[...options, [NEVER, t('Never')]]} chosen={chosen} />
      </select>
    </Field>
  );
}

/** What `ExpiryField` posted, as the API takes it. Anything else is left for the API to refuse. */
export function expiryIn(form: Form): string | null {
  const days = form.text('days');
  if (days === NEVER) return null;
  return DAYS.test(days) ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : '';
}

/** The choices for a new share link. */
export function ShareLinkFields({ typed }: { typed?: Form }): VNode {
  const { t } = usePage();
  return (
    <>
      <Field label={t('Who is it for?')} hint={t('A note that only admins see.')}>
        <input name="label" value={typed?.text('label')} maxLength={MAX_TEXT_LENGTH} autoComplete="off" />
      </Field>
      <ExpiryField chosen={typed?.text('days') ?? '30'} />
      <Field label={t('Password (optional)')} hint={t('Send it by another way than the link.')}>
        <input
          name="password"
          value={typed?.text('password')}
          maxLength={MAX_TEXT_LENGTH}
          autoComplete="off"
          autoCapitalize="off"
          spellcheck={false}
        />
      </Field>
      <LocationField chosen={typed?.text('location') ?? 'hidden'} />
      <Choice name="download" checked={typed?.has('download') ?? true} label={t('Allow downloads')} />
    </>
  );
}

/** What `ShareLinkFields` posted, as the API takes it. */
export function shareLinkIn(
  form: Form,
): Record<'label' | 'expiresAt' | 'password' | 'download' | 'location', unknown> {
  return {
    label: form.text('label').trim(),
    expiresAt: expiryIn(form),
    password: form.text('password'),
    download: form.has('download'),
    location: form.text('location') || undefined,
  };
}

export function CopyField({ url }: { url: string }): VNode {
  const { t } = usePage();
  return (
    <>
      <div class="copy">
        <input readOnly value={url} aria-label={t('Link')} />
        <button class="button primary" hidden data-copied={t('Copied')} aria-live="polite">
          {t('Copy')}
        </button>
      </div>
      {URL.canParse(url) && isLoopback(new URL(url)) && (
        <p class="warning">
          {t(
            'This address works only on this computer. For other devices, set GALLERY_URL to the address at which they reach the gallery.',
          )}
        </p>
      )}
    </>
  );
}

interface NewLinkProps {
  title: string;
  about: string;
  section: Section;
  link: NewLink;
  back: string;
}

/** The answer to the form itself, never a redirect, so that the token is in no address of the admin UI. */
export function NewLinkPage({ link, back, ...frame }: NewLinkProps): VNode {
  const { t, urls } = usePage();
  return (
    <Frame {...frame} narrow>
      <div class="card new-link" data-instead={urls.to(back)}>
        <p class="warning">{t('Copy the link now. It cannot be shown again.')}</p>
        <CopyField url={link.url} />
        <QrCode text={link.url} />
        <p class="muted">{expiryWords(t, link)}</p>
        <Link to={back} class="button">
          {t('Done')}
        </Link>
      </div>
    </Frame>
  );
}

export function RevokeButton({ to, name }: { to: string; name: string }): VNode {
  const { t } = usePage();
  return (
    <PostButton to={to} fields={{ back: useRoute() }} class="small danger" about={name}>
      {t('Revoke')}
    </PostButton>
  );
}

export function ShareRow({ share }: { share: ShareLinkAnswer }): VNode {
  const { t, view } = usePage();
  const name = shareName(t, share.id, share.label);
  const names = [
    ...share.collections.map((id) => fullName(t, view, 'collection', id)),
    ...share.albums.map((id) => fullName(t, view, 'album', id)),
  ];
  return (
    <Row
      name={name}
      about={
        <>
          {line(
            someNames(t, names),
            share.hasPassword && t('with a password'),
            !share.download && t('no downloads'),
            locationWords(t, share.location),
          )}
          <br />
          {lifeWords(t, share)}
        </>
      }
    >
      {hasExpired(share) ? (
        <Badge>{t('Expired')}</Badge>
      ) : (
        <ViewAsButton short subject={`share:${share.id}`} name={name} />
      )}
      <RevokeButton to={`/admin/shares/${share.id}/revoke`} name={name} />
    </Row>
  );
}

/** The share links that name an album or a collection. A collection's also has those of its own photos. */
export async function loadShareLinksCard(context: Context, target: FolderTarget, id: number): Promise<VNode> {
  const t = translatorOf(context);
  const ownAlbum = target === 'collection' ? context.view.collection(id)?.ownAlbum : undefined;
  const lists = await Promise.all(
    [{ [target]: id }, ...(ownAlbum ? [{ album: ownAlbum.id }] : [])].map((filter) =>
      listShareLinks.perform(context, { ...filter, pageSize: MAX_PAGE_SIZE }),
    ),
  );
  const shares = new Map(lists.flatMap((list) => list.shares).map((share) => [share.id, share]));
  const empty =
    target === 'album'
      ? t('A share link opens this album for whoever has it, with no account.')
      : t('A share link opens all that follows this collection for whoever has it, with no account.');
  return (
    <Card title={t('Share links')}>
      <Rows empty={empty}>
        {Array.from(shares.values(), (share) => (
          <ShareRow share={share} />
        ))}
      </Rows>
      <PostButton to="/admin/shares/new" fields={{ target, ids: id, back: at[target](id) }}>
        {t('Make a share link')}
      </PostButton>
    </Card>
  );
}

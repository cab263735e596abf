import type { VNode } from 'preact';
import { encode } from 'uqr';
import { isLoopback } from '../../../platform/hosts.js';
import { DAY_MS } from '../../../platform/time.js';
import type { NewLink, ShareLinkAnswer } from '../../api/operations/links.js';
import { usePage } from '../../pages/render.js';
import type { Form } from '../form.js';
import { Badge, Field, line, Link, Options, PostButton, useRoute } from './controls.js';
import { Frame, type Section } from './frame.js';
import { Row } from './lists.js';
import { ViewAsButton } from './people.js';
import { expiryWords, hasExpired, lifeWords, shareName, someNames } from './wording.js';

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

function QrCode({ text }: { text: string }): VNode {
  const { t } = usePage();
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const path = data
    .flatMap((row, y) => row.flatMap((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : [])))
    .join('');
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={t('The link as a QR code')}>
      <rect width={size} height={size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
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
        <div class="copy">
          <input id="link" readOnly value={link.url} aria-label={t('Link')} />
          <button class="button primary" hidden data-copied={t('Copied')} aria-live="polite">
            {t('Copy')}
          </button>
        </div>
        {URL.canParse(link.url) && isLoopback(new URL(link.url)) && (
          <p class="warning">
            {t(
              'This address works only on this computer. For other devices, set GALLERY_URL to the address at which they reach the gallery.',
            )}
          </p>
        )}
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
  const albums = share.albums.map((id) => view?.album(id)?.name ?? t('a missing album'));
  return (
    <Row
      name={name}
      about={
        <>
          {line(
            someNames(t, albums),
            share.hasPassword && t('with a password'),
            !share.download && t('no downloads'),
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

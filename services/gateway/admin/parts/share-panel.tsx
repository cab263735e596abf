// What the Share button opens. A script lifts it out of its page into a dialog, so it uses no class of the admin's frame.
import type { ComponentChildren, VNode } from 'preact';
import { MAX_TEXT_LENGTH } from '../../api/limits.js';
import type { AudienceAnswer } from '../../api/operations/audiences.js';
import type { NewLink } from '../../api/operations/links.js';
import type { UserAnswer } from '../../api/operations/people.js';
import { usePage } from '../../pages/render.js';
import type { Added, Shared } from '../add-person.js';
import { at } from '../addresses.js';
import type { Form } from '../form.js';
import { folderName, parentOf } from '../places.js';
import { audienceName, audienceReason } from './audiences.js';
import { Choice, Field, Link, PostButton, PostForm } from './controls.js';
import { WaitingNote } from './folder.js';
import { CopyField, ShareLinkFields } from './links.js';
import { InviteForm } from './mail.js';
import type { People } from './people.js';
import { NameOffer } from './places.js';
import { modeOf } from './policy-editor.js';
import { type Reach, reachWords } from './reach.js';
import { expiryWords, policyWords, someNames } from './wording.js';

export interface ShareOutcome {
  added?: Added;
  link?: NewLink;
  /** The user to offer an invitation for, and the one who has just been sent one. */
  invitee?: UserAnswer;
  invited?: UserAnswer;
  error?: string;
  typed?: Form;
}

export interface SharePanelProps extends ShareOutcome {
  shared: Shared;
  people: People;
  /** For a collection. */
  reach?: Reach;
  /** For a collection whose own photos have a policy of their own. */
  ownPhotos?: Shared;
  /** For a photo: its whole address. */
  address?: string;
}

export const shareRoute = ({ target, id }: Pick<Shared, 'target' | 'id'>): string => `${at[target](id)}share`;

/** Names the links that the owner agrees to end, so that one made since is asked about again. */
export function linksToEnd({ linksFromAbove }: Shared): string {
  return linksFromAbove.map(({ shareId }) => shareId).join();
}

function Part({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function ShownOnce({ link, about }: { link: NewLink; about: string }): VNode {
  const { t } = usePage();
  return (
    <>
      <p>
        {about} {t('Copy the link now. It cannot be shown again.')}
      </p>
      <CopyField url={link.url} />
      <p class="muted">{expiryWords(t, link)}</p>
    </>
  );
}

function AddedNote({ added, back }: { added: Added; back: string }): VNode {
  const { t } = usePage();
  const { kind, name, created, signInLink, revisions } = added;
  return (
    <section>
      <div class="success" role="status">
        {revisions.length > 0
          ? t('{name} is added.', { name })
          : t('{name} has access already, so nothing was changed.', { name })}
        {revisions.length === 1 && (
          <PostButton
            to={`/admin/history/${revisions.join()}/undo`}
            fields={{ confirmed: 1, back }}
            class="small"
          >
            {t('Undo')}
          </PostButton>
        )}
      </div>
      {signInLink && (
        <ShownOnce
          link={signInLink}
          about={t('Whoever opens the link is signed in as {name}, with no password.', { name })}
        />
      )}
      {created && kind === 'group' && (
        <p>
          <Link to={at.group(name)}>{t('The group is new and empty. Choose its members')}</Link>
        </p>
      )}
    </section>
  );
}

function WhoHasAccess({ audiences }: { audiences: AudienceAnswer[] }): VNode {
  const page = usePage();
  // A group stands for its members.
  const listed = audiences.filter(({ viaGroup }) => !viaGroup);
  if (listed.length === 0)
    return <p class="muted">{page.t('Nobody but admins, and those who see everything.')}</p>;
  return (
    <ul>
      {listed.map((audience) => (
        <li>
          {audienceName(page, audience)} <small class="muted">{audienceReason(page, audience)}</small>
        </li>
      ))}
    </ul>
  );
}

/** What adding someone does beside that. */
function Consequences({ shared, reach, ownPhotos, typed }: SharePanelProps): VNode {
  const page = usePage();
  const { t, view } = page;
  const { target, id, own, followed, sourceId, linksFromAbove } = shared;
  const parent = parentOf(view, target, id);
  const albumId = target === 'photo' && !sourceId ? view?.photo(id)?.album?.id : undefined;
  const source = {
    name: albumId
      ? folderName(t, view, 'album', albumId)
      : folderName(t, view, 'collection', sourceId || (parent?.id ?? 0)),
  };
  const links = someNames(
    t,
    linksFromAbove.map((link) => audienceName(page, link)),
  );
  return (
    <>
      {!own && (albumId ?? parent) && (
        <p class="muted">
          {followed &&
            modeOf(followed) !== 'nobody' &&
            `${t('The people who see it through {name} keep it.', source)} `}
          {t(
            'Once you add someone it has access of its own, and later changes to {name} do not reach it.',
            source,
          )}
        </p>
      )}
      {own && target === 'photo' && modeOf(own) === 'nobody' && (
        <p class="warning">{t('This photo is hidden. Whoever you add will see it.')}</p>
      )}
      {own?.withinAlbum && <p class="warning">{t('Only for those who also see its album')}</p>}
      {target !== 'photo' && (own ?? followed)?.inherit === false && (
        <p class="warning">{t('It is shared without its photos.')}</p>
      )}
      {reach && <p class="muted">{reachWords(t, reach)}</p>}
      {ownPhotos && (
        <Choice
          name="ownPhotos"
          checked={typed?.has('name') ? typed.has('ownPhotos') : modeOf(ownPhotos.own) !== 'nobody'}
          label={t('Also add them to the photos directly in it')}
          hint={t('Those have access of their own: {access}', {
            access: policyWords(t, 'album', ownPhotos.own),
          })}
        />
      )}
      {links && (
        <div class="warning">
          <label class="choice">
            <input type="checkbox" name="endLinks" value={linksToEnd(shared)} required />
            <span>
              {t('I accept that these share links then stop opening it: {names}.', { names: links })}
            </span>
          </label>
          <small>
            {t('To keep them working, give this person a share link instead, or add them higher up.')}
          </small>
        </div>
      )}
    </>
  );
}

function AddForm(props: SharePanelProps): VNode {
  const { t } = usePage();
  const { shared, people, typed } = props;
  return (
    <PostForm to={shareRoute(shared)}>
      <div class="one-line">
        <Field label={t('Name of a person or group')}>
          <input
            name="name"
            list="people"
            value={typed?.text('name')}
            maxLength={MAX_TEXT_LENGTH}
            autoComplete="off"
            required
          />
        </Field>
        <button class="button primary">{t('Add')}</button>
        <button class="button" name="asGroup" value="1">
          {t('Add as a group')}
        </button>
      </div>
      <datalist id="people">
        {Array.from(new Set([...people.groups, ...people.users]), (name) => (
          <option value={name} />
        ))}
      </datalist>
      <Consequences {...props} />
    </PostForm>
  );
}

function LinkForm({ shared, typed }: SharePanelProps): VNode {
  const { t } = usePage();
  const again = typed?.has('days') ? typed : undefined;
  return (
    <PostForm to={`${shareRoute(shared)}-link`}>
      <details open={again !== undefined}>
        <summary>{t('For 30 days, with downloads and without the location. Change…')}</summary>
        <ShareLinkFields typed={again} />
      </details>
      <button class="button">{t('Make a share link')}</button>
    </PostForm>
  );
}

export function SharePanel(props: SharePanelProps): VNode {
  const { t } = usePage();
  const { shared, added, link, error, address, invitee, invited, typed } = props;
  const { target, id } = shared;
  const back = shareRoute(shared);
  return (
    <div id="share" class="share">
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      {added && <AddedNote added={added} back={back} />}
      {invitee && <InviteForm to={`${back}-invitation`} user={invitee} typed={typed} />}
      {invited && (
        <p class="success" role="status">
          {t('An invitation is on its way to {address}.', { address: invited.email })}
        </p>
      )}
      {link && (
        <Part title={t('Your share link')}>
          <ShownOnce link={link} about={t('It needs no account.')} />
        </Part>
      )}
      {shared.waiting ? <WaitingNote /> : <AddForm {...props} />}
      <Part title={t('Who has access')}>
        <WhoHasAccess audiences={shared.audiences} />
      </Part>
      {target !== 'photo' && <NameOffer target={target} id={id} back={back} />}
      {address && !added?.signInLink && (
        <Part title={t('The photo’s address')}>
          <p class="muted">
            {t('It opens only for those who have access. A share link gives a whole album.')}
          </p>
          <CopyField url={address} />
        </Part>
      )}
      {target !== 'photo' && !link && (
        <Part title={t('A link for anyone who has it')}>
          <LinkForm {...props} />
        </Part>
      )}
      <p>
        <Link to={at[target](id)}>{t('Remove someone, make it public, and more')}</Link>
      </p>
    </div>
  );
}

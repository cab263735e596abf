import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { queryOf } from '../../http/urls.js';
import type { Translator } from '../../../i18n/translator.js';
import { Document } from '../../pages/document.js';
import { Icon } from '../../pages/icon.js';
import { usePage } from '../../pages/render.js';
import type { Done } from '../addresses.js';
import { PostButton, useRoute } from './controls.js';

export type Section =
  | 'overview'
  | 'review'
  | 'collections'
  | 'albums'
  | 'photos'
  | 'users'
  | 'groups'
  | 'shares'
  | 'mail'
  | 'scans'
  | 'history';

/** How many items wait for review, for the navigation. */
export const WaitingCount = createContext(0);

function Navigation({ section }: { section: Section | undefined }): VNode {
  const { t, urls, view, settings } = usePage();
  const waiting = useContext(WaitingCount);
  const labels: Record<Section, string> = {
    overview: t('Overview'),
    review: t('Review'),
    collections: t('Collections'),
    albums: t('Albums'),
    photos: t('Photos'),
    users: t('Users'),
    groups: t('Groups'),
    shares: t('Share links'),
    mail: t('E-mail'),
    scans: t('Scans'),
    history: t('History'),
  };
  const open = Object.entries(labels)
    .filter(([name]) => view?.can(name === 'scans' ? 'scan' : 'admin'))
    .filter(([name]) => name !== 'collections' || view?.collections().length);
  return (
    <header class="side">
      <a class="home" href={urls.to('/')}>
        <Icon name="left" />
        {settings.GALLERY_TITLE}
      </a>
      <nav aria-label={t('Administration')}>
        {open.map(([name, label]) => (
          <a
            href={urls.to(name === 'overview' ? '/admin/' : `/admin/${name}/`)}
            aria-current={name === section ? 'page' : undefined}
          >
            {label}
            {name === 'review' && waiting > 0 && <span class="count"> {t.number(waiting)}</span>}
          </a>
        ))}
      </nav>
    </header>
  );
}

function doneNotes(t: Translator): Record<Done, string> {
  return {
    saved: t('Saved.'),
    created: t('Created.'),
    deleted: t('Deleted.'),
    revoked: t('The link is revoked.'),
    'signed-out': t('They are signed out everywhere.'),
    undone: t('The change is undone.'),
    accepted: t('Shown.'),
    dismissed: t('Hidden.'),
    invited: t('The invitation is on its way.'),
    'test-sent': t('The mail server has accepted the test e-mail.'),
    erased: t('Erased.'),
    purged: t('They are forgotten.'),
  };
}

function DoneNote(): VNode | null {
  const { t, request } = usePage();
  const back = useRoute();
  const query = new URLSearchParams(queryOf(request));
  const note = Object.entries(doneNotes(t)).find(([done]) => done === query.get('done'))?.[1];
  const undo = /^\d+$/.exec(query.get('undo') ?? '')?.[0];
  if (!note) return null;
  return (
    <div class="success done" role="status">
      {note}
      {undo && (
        <PostButton to={`/admin/history/${undo}/undo`} fields={{ confirmed: 1, back }} class="small">
          {t('Undo')}
        </PostButton>
      )}
    </div>
  );
}

interface FrameProps {
  title: string;
  section?: Section;
  /** A line over the title. */
  above?: ComponentChildren;
  /** A line under the title. */
  about?: ComponentChildren;
  actions?: ComponentChildren;
  /** Why the form on this page was refused. */
  error?: string;
  narrow?: boolean;
  children?: ComponentChildren;
}

/** The frame of every admin page. */
export function Frame({ title, section, above, about, actions, error, narrow, children }: FrameProps): VNode {
  return (
    <Document title={title} assets={['admin.css', 'admin.js']}>
      <div class="admin">
        <Navigation section={section} />
        <main id="main" class={narrow ? 'narrow' : undefined}>
          <div class="heading">
            <div>
              {above}
              <h1>{title}</h1>
              {about && <p class="muted">{about}</p>}
            </div>
            {actions && <div class="actions">{actions}</div>}
          </div>
          <DoneNote />
          {error && (
            <p class="error" role="alert">
              {error}
            </p>
          )}
          {children}
        </main>
      </div>
    </Document>
  );
}

export function Card(props: { title: string; id?: string; children: ComponentChildren }): VNode {
  return (
    <section class="card" id={props.id}>
      <h2>{props.title}</h2>
      {props.children}
    </section>
  );
}

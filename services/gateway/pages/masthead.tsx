import type { VNode } from 'preact';
import { MAX_QUERY_LENGTH } from '../api/limits.js';
import { NewCodeButton } from '../auth/code-offers.js';
import { BackButton } from './home-screen.js';
import { Icon } from './icon.js';
import { LanguageMenu } from './language-menu.js';
import { usePage } from './render.js';
import { Sections } from './sections.js';

/** It names no page to return to, so that a 404 is the same at every address: the Referer names it. */
export function SignInLink({ primary = false }: { primary?: boolean }): VNode {
  const { t, urls } = usePage();
  return (
    <a class={primary ? 'button primary' : 'button quiet'} href={urls.to('/auth/login')}>
      {t('Sign in')}
    </a>
  );
}

function Account({ entrance }: { entrance: boolean }): VNode | null {
  const { t, urls, view, settings } = usePage();
  if (!view || view.viewer.viewingAs) return null;
  const { user, hasShares } = view.viewer;
  if (!user && !hasShares) return entrance ? null : <SignInLink />;
  return (
    <details class="account">
      <summary aria-label={t('Account')}>
        <span class="avatar" data-initial={Array.from(user)[0]} aria-hidden="true">
          {!user && <Icon name="person" />}
        </span>
      </summary>
      <div class="menu">
        <p>{user ? t('Signed in as {name}', { name: user }) : t('You are here by a share link.')}</p>
        {view.can('scan') && <a href={urls.to('/admin/')}>{t('Manage the gallery')}</a>}
        {!user && <a href={urls.to('/auth/login')}>{t('Sign in')}</a>}
        <NewCodeButton />
        <form method="post" action={urls.to('/auth/logout')}>
          <button>{user ? t('Sign out') : t('Forget this link')}</button>
        </form>
        {user && !settings.GALLERY_OIDC_ISSUER && (
          <p>{t('To come back, you will need a sign-in link that still works.')}</p>
        )}
      </div>
    </details>
  );
}

function SearchForm({ query }: { query: string }): VNode {
  const { t, urls } = usePage();
  return (
    <form class={query ? 'search asked' : 'search'} role="search" action={urls.to('/')}>
      <Icon name="search" />
      <input
        type="search"
        name="q"
        value={query}
        maxLength={MAX_QUERY_LENGTH}
        placeholder={t('Search')}
        aria-label={t('Search albums and photos')}
      />
    </form>
  );
}

/** Without a `query`, even an empty one, it has no sections and no search field. */
export function Masthead({ query, entrance }: { query: string | undefined; entrance: boolean }): VNode {
  const { urls, settings, view } = usePage();
  const { GALLERY_TITLE: name, GALLERY_LOGO: logo, GALLERY_HEADER_HTML: html } = settings;
  return (
    <header>
      {html && <div class="own-header" dangerouslySetInnerHTML={{ __html: html }} />}
      <div class="masthead">
        <BackButton />
        <a class="brand" href={urls.to('/')}>
          {logo && <img src={urls.to(logo.route)} alt="" />}
          <span>{name}</span>
        </a>
        {query !== undefined && view && <Sections view={view} />}
        {query !== undefined && Boolean(view?.albums().length) && <SearchForm query={query} />}
        <LanguageMenu />
        <Account entrance={entrance} />
      </div>
    </header>
  );
}

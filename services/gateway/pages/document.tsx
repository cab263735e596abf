import type { ComponentChildren, VNode } from 'preact';
import { assetRoute } from '../http/assets.js';
import { usePage } from './render.js';
import { ViewAsBanner } from './view-as-banner.js';

const FAVICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="#1f5f6b"/>' +
    '<circle cx="22" cy="10" r="3" fill="#f5c66b"/><path d="M4 25l8-12 6 8 3-3 7 7z" fill="#fff"/></svg>',
)}`;

export interface DocumentProps {
  /** The gallery's name is added to it. */
  title: string;
  /** The built `NAME.css` and `NAME.js` to load, such as `['admin.css', 'admin.js']`. */
  assets: readonly string[];
  /** More elements for the head. */
  head?: ComponentChildren;
  /** Lets search engines list the page, if it is the public that sees it. */
  indexable?: boolean;
  bodyClass?: string;
  /** They must hold a `<main id="main">`. */
  children: ComponentChildren;
}

/** What visitors' and admins' pages share: the head, the skip link and the view-as banner. */
export function Document({ title, assets, head, indexable, bodyClass, children }: DocumentProps): VNode {
  const { t, urls, settings, view } = usePage();
  const { GALLERY_TITLE: name, GALLERY_LOGO: logo } = settings;
  return (
    <html lang={t.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        {!(indexable && view?.isPublic) && <meta name="robots" content="noindex" />}
        <title>{title === name ? name : `${title} · ${name}`}</title>
        <link rel="icon" href={logo ? urls.to(logo.route) : FAVICON} />
        {assets.map((asset) =>
          asset.endsWith('.css') ? (
            <link rel="stylesheet" href={urls.to(assetRoute(asset))} />
          ) : (
            <script type="module" src={urls.to(assetRoute(asset))} />
          ),
        )}
        {head}
      </head>
      <body class={bodyClass}>
        <a class="skip-link" href="#main">
          {t('Skip to content')}
        </a>
        <ViewAsBanner />
        {children}
      </body>
    </html>
  );
}

import type { VNode } from 'preact';
import { Document, type DocumentProps } from './document.js';
import { HomeScreenLinks } from './home-screen.js';
import { Masthead } from './masthead.js';
import { usePage } from './render.js';

export interface LayoutProps extends Omit<DocumentProps, 'assets'> {
  /** Built files to load after the visitor's own. */
  assets?: readonly string[];
  /** Shows the search field, with this text in it. */
  query?: string;
  /** The page is itself a way in, so the masthead offers no other. */
  entrance?: boolean;
}

/** The frame of every visitor's page. */
export function Layout({
  assets = [],
  query,
  entrance = false,
  head,
  children,
  ...document
}: LayoutProps): VNode {
  const { urls, settings } = usePage();
  const { GALLERY_STYLESHEET: sheet, GALLERY_FOOTER_HTML: footer } = settings;
  const ownSheet = sheet && <link rel="stylesheet" href={urls.to(sheet.route)} />;
  return (
    <Document
      {...document}
      assets={['visitor.css', 'visitor.js', ...assets]}
      head={[head, <HomeScreenLinks />, ownSheet]}
    >
      <Masthead query={query} entrance={entrance} />
      <main id="main">{children}</main>
      {footer && <footer class="own-footer" dangerouslySetInnerHTML={{ __html: footer }} />}
    </Document>
  );
}

/** A short page with a heading: a notice, or a small form. */
export function Notice({ children, ...layout }: LayoutProps): VNode {
  return (
    <Layout {...layout}>
      <section class="notice">
        <h1>{layout.title}</h1>
        {children}
      </section>
    </Layout>
  );
}

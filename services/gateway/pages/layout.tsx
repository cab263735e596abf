import type { ComponentChildren, VNode } from 'preact';
import { usePage } from './render.js';

export interface LayoutProps {
  title: string;
  children: ComponentChildren;
}

/** The frame of every visitor's page. */
export function Layout({ title, children }: LayoutProps): VNode {
  const { t } = usePage();
  return (
    <html lang={t.language}>
      <head>
        <title>{title}</title>
      </head>
      <body>
        <main>{children}</main>
      </body>
    </html>
  );
}

/** A short page with a heading: a notice, or a small form. */
export function Notice({ title, children }: LayoutProps): VNode {
  return (
    <Layout title={title}>
      <section class="notice">
        <h1>{title}</h1>
        {children}
      </section>
    </Layout>
  );
}

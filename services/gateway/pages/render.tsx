import type { IncomingMessage, ServerResponse } from 'node:http';
import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { renderToString } from 'preact-render-to-string';
import type { Urls } from '../http/urls.js';
import { viewIfKnown } from '../http/visits.js';
import { type Translator, translatorFor } from '../../i18n/translator.js';
import type { GatewaySettings } from '../settings.js';
import type { View } from '../view/view.js';
import { type Body, sendBody } from './send-body.js';

/** What every component may ask for, with `usePage`. */
export interface Page {
  t: Translator;
  urls: Urls;
  settings: GatewaySettings;
  /** Unset on a page that shows although the viewer is not known. */
  view: View | undefined;
  request: IncomingMessage;
}

/** Sends a whole page, with the status that the response already has. */
export type Render = (request: IncomingMessage, response: ServerResponse, page: VNode) => void;

const PageContext = createContext<Page | undefined>(undefined);

export function usePage(): Page {
  const page = useContext(PageContext);
  if (!page) throw new Error('A component was rendered outside a page');
  return page;
}

export function pageOf(request: IncomingMessage, settings: GatewaySettings, urls: Urls): Page {
  const t = translatorFor(request, settings.GALLERY_LANGUAGE);
  return { t, urls, settings, view: viewIfKnown(request), request };
}

export function markupOf(page: Page, content: VNode): string {
  return renderToString(<PageContext.Provider value={page}>{content}</PageContext.Provider>);
}

export function htmlOf(page: Page, content: VNode): string {
  return `<!doctype html>${markupOf(page, content)}`;
}

export function htmlBody(html: string): Body {
  return { type: 'text/html; charset=utf-8', plain: Buffer.from(html) };
}

export function createRender(settings: GatewaySettings, urls: Urls): Render {
  return (request, response, content) =>
    sendBody(request, response, htmlBody(htmlOf(pageOf(request, settings, urls), content)));
}

// Lays a mail out twice, as HTML and as plain text. Mail apps drop style sheets, so styles are on the elements.
import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Translator } from '../../i18n/translator.js';
import { PREVIEWS } from '../news/new-photos.js';
import type { Message } from '../smtp.js';

export interface Section {
  title: string;
  about: string;
  /** JPEG thumbnails. */
  pictures?: Buffer[];
}

/** What a mail says, all of it as plain text. */
export interface Content {
  subject: string;
  heading: string;
  paragraphs: string[];
  sections?: Section[];
  button: { label: string; url: string };
  /** Small print, under the button. */
  notes?: string[];
  unsubscribeUrl?: string;
}

const FONT = "font-family:system-ui,-apple-system,'Segoe UI',Roboto,Arial,sans-serif";
const SMALL = 'margin:8px 0 0;font-size:14px;color:#625f59';
const TABLE = { role: 'presentation', cellpadding: '0', cellspacing: '0' } as const;

const cidOf = (section: number, picture: number): string => `photo-${section + 1}-${picture + 1}@vitrine`;

function SectionBlock({ title, about, pictures = [], index }: Section & { index: number }): VNode {
  return (
    <div style="margin:24px 0 0">
      <h2 dir="auto" style="margin:0;font-size:18px;line-height:1.3">
        {title}
      </h2>
      <p style={`${SMALL};margin:2px 0 8px`}>{about}</p>
      {pictures.length > 0 && (
        <table {...TABLE} style="width:100%;table-layout:fixed">
          <tr>
            {Array.from({ length: PREVIEWS }, (_, place) => (
              <td style="padding:0 4px 0 0;vertical-align:top">
                {place < pictures.length && (
                  <img
                    src={`cid:${cidOf(index, place)}`}
                    alt=""
                    width="160"
                    style="display:block;width:100%;height:auto;border-radius:6px"
                  />
                )}
              </td>
            ))}
          </tr>
        </table>
      )}
    </div>
  );
}

function Page({ t, title, content }: { t: Translator; title: string; content: Content }): VNode {
  const { subject, heading, paragraphs, sections = [], button, notes = [], unsubscribeUrl } = content;
  return (
    <html lang={t.locale}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{subject}</title>
      </head>
      <body style="margin:0;padding:16px 8px;background:#efede8">
        <div
          role="main"
          style={`max-width:500px;margin:0 auto;padding:24px;border-radius:10px;background:#fff;color:#1d1c1a;${FONT};font-size:16px;line-height:1.5;overflow-wrap:anywhere`}
        >
          <p style={`${SMALL};margin:0;font-weight:600`}>{title}</p>
          <h1 style="margin:4px 0 0;font-size:24px;line-height:1.25">{heading}</h1>
          {paragraphs.map((paragraph) => (
            <p style="margin:12px 0 0">{paragraph}</p>
          ))}
          {sections.map((section, index) => (
            <SectionBlock {...section} index={index} />
          ))}
          <table {...TABLE} style="margin:24px 0">
            <tr>
              <td style="padding:12px 24px;border-radius:10px;background:#1f5f6b">
                <a href={button.url} style="display:block;color:#fff;font-weight:600;text-decoration:none">
                  {button.label}
                </a>
              </td>
            </tr>
          </table>
          {notes.map((note) => (
            <p style={SMALL}>{note}</p>
          ))}
          {unsubscribeUrl && (
            <p style={SMALL}>
              <a href={unsubscribeUrl} style="color:#625f59">
                {t('Stop these e-mails')}
              </a>
            </p>
          )}
        </div>
      </body>
    </html>
  );
}

function plainText(t: Translator, title: string, content: Content): string {
  const { heading, paragraphs, sections = [], button, notes = [], unsubscribeUrl } = content;
  const blocks = [
    [title],
    [heading],
    ...paragraphs.map((paragraph) => [paragraph]),
    ...sections.map((section) => [section.title, section.about]),
    [button.label, button.url],
    notes,
    unsubscribeUrl ? [t('Stop these e-mails'), unsubscribeUrl] : [],
  ];
  // A name with line breaks in it must not pass for lines of the mail.
  const written = blocks.map((lines) =>
    lines.map((line) => line.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')).join('\n'),
  );
  return `${written.filter(Boolean).join('\n\n')}\n`;
}

/** `title` is the gallery's. */
export function layOut(t: Translator, title: string, content: Content): Message {
  const { subject, sections = [], unsubscribeUrl } = content;
  return {
    subject,
    text: plainText(t, title, content),
    html: `<!doctype html>${renderToString(<Page t={t} title={title} content={content} />)}`,
    attachments: sections.flatMap(({ pictures = [] }, section) =>
      pictures.map((picture, place) => ({
        cid: cidOf(section, place),
        filename: `photo-${section + 1}-${place + 1}.jpg`,
        contentType: 'image/jpeg',
        content: picture,
      })),
    ),
    unsubscribeUrl,
  };
}

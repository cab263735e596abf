// The words of the mails that admins get. None signs in: an admin's link is too much to leave in a mailbox.
import type { Translator } from '../../i18n/translator.js';
import type { Alerts } from '../news/admin-alerts.js';
import type { Content, Section } from './layout.js';

export function alertContent(
  t: Translator,
  title: string,
  galleryUrl: string,
  { waiting, scan }: Alerts,
): Content {
  const sections: Section[] = [];
  if (scan) {
    const held = scan.state === 'SCAN_STATE_HELD';
    sections.push({ title: held ? t('A scan is held') : t('A scan failed'), about: t.message(scan) });
  }
  if (waiting > 0) {
    sections.push({
      title: t('Something waits for your review'),
      about: t.plural(
        waiting,
        '{count} new item waits for your decision.',
        '{count} new items wait for your decision.',
      ),
    });
  }
  const route = !scan ? 'review/' : waiting > 0 ? '' : `scans/${scan.id}/`;
  return {
    subject: `${title}: ${sections.map((section) => section.title).join(' · ')}`,
    heading: t('Your gallery needs a look'),
    paragraphs: [],
    sections,
    button: { label: t('Take a look'), url: `${galleryUrl}/admin/${route}` },
  };
}

export function testContent(t: Translator, title: string, galleryUrl: string): Content {
  return {
    subject: t('Test e-mail from {title}', { title }),
    heading: t('E-mail works'),
    paragraphs: [
      t('Check that the button opens your gallery. The links in every e-mail start with the same address.'),
    ],
    button: { label: t('Go to the gallery'), url: `${galleryUrl}/` },
  };
}

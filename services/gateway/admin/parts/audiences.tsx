import type { VNode } from 'preact';
import type { AudienceAnswer } from '../../api/operations/audiences.js';
import type { Translator } from '../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { line, Link } from './controls.js';
import { Card } from './frame.js';
import { Row, Rows } from './lists.js';
import { ViewAsButton } from './people.js';
import { shareName } from './wording.js';

const SHOWN_AT_FIRST = 6;

type Start = { album: number } | { photo: number };

function reason(t: Translator, { kind, ground, viaGroup, download }: AudienceAnswer): string {
  const grounds = {
    permission: t('Has permission to see everything'),
    albumPolicy: kind === 'public' ? t('The album is public') : t('The album is shared with them'),
    photoPolicy: kind === 'public' ? t('The photo is public') : t('The photo is shared with them'),
    collectionPolicy:
      kind === 'public' ? t('Its collection is public') : t('Its collection is shared with them'),
    shareLink: t('Whoever has opened this link'),
  };
  return line(
    kind === 'group' && t('Group'),
    grounds[ground],
    viaGroup && t('through the group {name}', { name: viaGroup }),
    download ? t('may download') : t('no downloads'),
  );
}

function AudienceRow({ audience, start }: { audience: AudienceAnswer; start: Start }): VNode {
  const { t } = usePage();
  const { kind, shareId } = audience;
  const name =
    kind === 'public' ? t('Everyone') : shareId ? shareName(t, shareId, audience.name) : audience.name;
  const subject = kind === 'public' ? kind : `${kind}:${shareId ?? name}`;
  return (
    <Row
      name={kind === 'user' || kind === 'group' ? <Link to={at[kind](name)}>{name}</Link> : name}
      about={reason(t, audience)}
    >
      <ViewAsButton short subject={subject} name={name} start={start} />
    </Row>
  );
}

export function Audiences({ audiences, start }: { audiences: AudienceAnswer[]; start: Start }): VNode {
  const { t } = usePage();
  // Users come last: there may be hundreds, and they must not push a share link out of sight.
  const rows = audiences
    .toSorted((a, b) => Number(a.kind === 'user') - Number(b.kind === 'user'))
    .map((audience) => <AudienceRow audience={audience} start={start} />);
  const rest = rows.splice(SHOWN_AT_FIRST);
  return (
    <Card title={t('Who can see this, and why?')}>
      <Rows empty={t('Nobody')}>{rows}</Rows>
      {rest.length > 0 && (
        <details>
          <summary>{t('Show {count} more', { count: t.number(rest.length) })}</summary>
          <Rows>{rest}</Rows>
        </details>
      )}
    </Card>
  );
}

import type { VNode } from 'preact';
import type { AudienceAnswer } from '../../api/operations/audiences.js';
import type { TargetName } from '../../api/sharing.js';
import { type Page, usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { folderName } from '../places.js';
import { line, Link } from './controls.js';
import { Card } from './frame.js';
import { Row, Rows } from './lists.js';
import { ViewAsButton } from './people.js';
import { locationWords, shareName } from './wording.js';

const SHOWN_AT_FIRST = 6;

type Start = Partial<Record<TargetName, number>>;

export function audienceName({ t }: Page, { kind, shareId, name }: AudienceAnswer): string {
  return kind === 'public' ? t('Everyone') : shareId ? shareName(t, shareId, name) : name;
}

export function audienceReason({ t, view }: Page, audience: AudienceAnswer): string {
  const { kind, ground, viaGroup, download, collectionId } = audience;
  const collection = { name: folderName(t, view, 'collection', collectionId ?? 0) };
  const grounds = {
    permission: t('Has permission to see everything'),
    albumPolicy: kind === 'public' ? t('The album is public') : t('The album is shared with them'),
    photoPolicy: kind === 'public' ? t('The photo is public') : t('The photo is shared with them'),
    collectionPolicy:
      kind === 'public'
        ? t('The collection {name} is public', collection)
        : t('The collection {name} is shared with them', collection),
    shareLink: collectionId
      ? t('Whoever has opened this link to the collection {name}', collection)
      : t('Whoever has opened this link'),
  };
  return line(
    kind === 'group' && t('Group'),
    grounds[ground],
    viaGroup && t('through the group {name}', { name: viaGroup }),
    download ? t('may download') : t('no downloads'),
    ground !== 'permission' && locationWords(t, audience.location),
    ground !== 'permission' && download && audience.location === 'files' && t('location in the files'),
  );
}

function AudienceRow({ audience, start }: { audience: AudienceAnswer; start: Start }): VNode {
  const page = usePage();
  const { kind, shareId } = audience;
  const name = audienceName(page, audience);
  const subject = kind === 'public' ? kind : `${kind}:${shareId ?? name}`;
  return (
    <Row
      name={kind === 'user' || kind === 'group' ? <Link to={at[kind](name)}>{name}</Link> : name}
      about={audienceReason(page, audience)}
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

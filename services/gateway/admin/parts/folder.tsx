// What the pages of an album and of a collection share.
import type { VNode } from 'preact';
import type { AudienceAnswer } from '../../api/operations/audiences.js';
import type { FolderTarget } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { Link } from './controls.js';
import { NameOffer } from './places.js';

interface FolderProps {
  target: FolderTarget;
  id: number;
}

export function FolderActions({ target, id }: FolderProps): VNode {
  const { t } = usePage();
  return (
    <>
      <Link to={`${at[target](id)}share`} class="button">
        {t('Share')}
      </Link>
      <Link to={`${at[target](id)}edit`} class="button">
        {t('Edit details')}
      </Link>
      <Link to={`/${target}/${id}/`} class="button">
        {t('Open in the gallery')}
      </Link>
    </>
  );
}

export function WaitingNote(): VNode {
  const { t } = usePage();
  return (
    <p class="warning">
      {t('This waits for your review, and follows no collection until you decide.')}{' '}
      <Link to="/admin/review/">{t('See why it waits')}</Link>
    </p>
  );
}

/** Offers a name once someone has the folder by its own policy or link. */
export function NameOfferCard({
  target,
  id,
  audiences,
}: FolderProps & { audiences: AudienceAnswer[] }): VNode | null {
  const itself = target === 'collection' ? id : null;
  if (!audiences.some(({ ground, collectionId }) => ground !== 'permission' && collectionId === itself))
    return null;
  return <NameOffer target={target} id={id} back={at[target](id)} />;
}

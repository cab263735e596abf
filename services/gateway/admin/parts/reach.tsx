import type { VNode } from 'preact';
import type { Context } from '../../api/context.js';
import type { AnswerOf } from '../../api/operation.js';
import { getCollectionReach } from '../../api/operations/collections.js';
import { type FolderTarget, loadPolicies, type PolicyAnswer } from '../../api/sharing.js';
import type { Translator } from '../../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import { at } from '../addresses.js';
import { collectionOfSameFolder, fullName } from '../places.js';
import { Link } from './controls.js';
import { Row, Rows } from './lists.js';
import { policyWords } from './wording.js';

const SHOWN = 20;

export interface Reach extends AnswerOf<typeof getCollectionReach> {
  /** How many albums and collections in it have access of their own. */
  ownCount: number;
  /** The first of those. */
  listed: { target: FolderTarget; id: number; policy: PolicyAnswer | null }[];
}

export async function loadReach(context: Context, collectionId: number): Promise<Reach> {
  const reach = await getCollectionReach.perform(context, { id: collectionId });
  const { albums, collections } = reach.ownPolicy;
  const first = async (target: FolderTarget, all: number[]): Promise<Reach['listed']> => {
    const ids = all.slice(0, SHOWN);
    const { byId } = await loadPolicies(context, target, ids);
    return ids.map((id) => ({ target, id, policy: byId.get(id) ?? null }));
  };
  const listed = (await Promise.all([first('collection', collections), first('album', albums)])).flat();
  return { ...reach, ownCount: albums.length + collections.length, listed: listed.slice(0, SHOWN) };
}

export function reachWords(t: Translator, { followingAlbumCount, ownCount }: Reach): string {
  const reached = t.plural(
    followingAlbumCount,
    'A change here reaches {count} album, and those that arrive later.',
    'A change here reaches {count} albums, and those that arrive later.',
  );
  if (ownCount === 0) return reached;
  return `${reached} ${t.plural(ownCount, '{count} folder in it has access of its own, and keeps that.', '{count} folders in it have access of their own, and keep that.')}`;
}

/** What a change to a collection reaches, and what it leaves. */
export function ReachList({ reach }: { reach: Reach }): VNode {
  const { t, view } = usePage();
  const rest = reach.ownCount - reach.listed.length;
  return (
    <>
      <p>{reachWords(t, reach)}</p>
      <Rows>
        {reach.listed.map(({ target, id, policy }) => {
          const name = fullName(t, view, target, id);
          const isPart = target === 'album' && collectionOfSameFolder(view, id);
          return (
            <Row
              name={
                <Link to={at[target](id)}>
                  {isPart ? t('The photos directly in {name}', { name }) : name}
                </Link>
              }
              about={policyWords(t, target, policy)}
            />
          );
        })}
      </Rows>
      {rest > 0 && <p class="muted">{t('And {count} more.', { count: t.number(rest) })}</p>}
    </>
  );
}

import type { VNode } from 'preact';
import { Card } from '../admin/parts/frame.js';
import { when } from '../admin/parts/wording.js';
import type { AnswerOf } from '../api/operation.js';
import { usePage } from '../pages/render.js';
import type { listBackups } from '../transfer/operations.js';

/** For the admin's overview. */
export function BackupsCard({ storage, backups, problem }: AnswerOf<typeof listBackups>): VNode {
  const { t } = usePage();
  const [newest] = backups;
  if (storage === null) {
    return (
      <Card title={t('Backups')}>
        <p class="empty">{t('Automatic backups are off.')}</p>
      </Card>
    );
  }
  return (
    <Card title={t('Backups')}>
      {problem && (
        <p class="warning">{t('Automatic backups are failing. {reason}', { reason: t.message(problem) })}</p>
      )}
      {newest && <p>{t('Last backup: {time}', { time: when(t, newest.madeAt) })}</p>}
      {!newest && !problem && <p>{t('The first backup will be made in a few minutes.')}</p>}
      <p class="muted">
        {t('Backups hold your decisions, but no photos. They are kept in {place}', { place: storage })}
      </p>
    </Card>
  );
}

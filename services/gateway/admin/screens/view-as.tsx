import type { VNode } from 'preact';
import { startViewingAs, stopViewingAs } from '../../api/operations/viewer.js';
import { targetName } from '../../api/sharing.js';
import { usePage } from '../../pages/render.js';
import { PostButton } from '../parts/controls.js';
import { Frame } from '../parts/frame.js';
import { action } from '../route.js';

export function ViewingAsPage(): VNode {
  const { t } = usePage();
  return (
    <Frame
      title={t('You are viewing as someone else')}
      about={t('Nothing can be changed until you go back to your own view.')}
      narrow
    >
      <PostButton to="/admin/view-as/stop" class="primary">
        {t('Back to my own view')}
      </PostButton>
    </Frame>
  );
}

export const viewAsRoutes = [
  action('/view-as', async (context, form) => {
    await startViewingAs.perform(context, { subject: form.text('subject') });
    const [start = '/'] = targetName.options.flatMap((target) =>
      form
        .ids(target)
        .filter(Boolean)
        .map((id) => `/${target}/${id}/`),
    );
    return start;
  }),
  action(
    '/view-as/stop',
    async (context) => {
      await stopViewingAs.perform(context, {});
      return context.view.viewer.viewingAs ? '/admin/' : '/';
    },
    'anyone',
  ),
];

import type { VNode } from 'preact';
import { createSignInLink, revokeSignInLink, type SignInLinkAnswer } from '../../api/operations/links.js';
import { usePage } from '../../pages/render.js';
import { after, at } from '../addresses.js';
import { Choice, line, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Card } from '../parts/frame.js';
import { ExpiryField, expiryIn, NewLinkPage, RevokeButton } from '../parts/links.js';
import { Row, Rows } from '../parts/lists.js';
import { lifeWords, when } from '../parts/wording.js';
import { action } from '../route.js';

interface SignInLinksProps {
  user: string;
  disabled: boolean;
  links: SignInLinkAnswer[];
  defaultDays: number;
}

export function SignInLinks({ user, disabled, links, defaultDays }: SignInLinksProps): VNode {
  const { t } = usePage();
  return (
    <Card title={t('Sign-in links')}>
      <p class="muted">
        {t('Whoever opens the link is signed in as {name}, with no password.', { name: user })}
      </p>
      {disabled && <p class="warning">{t('No link opens while this user is disabled.')}</p>}
      <PostForm to={`${at.user(user)}links`}>
        <ExpiryField chosen={String(defaultDays)} />
        <Choice
          name="singleUse"
          checked={false}
          label={t('Works only once')}
          hint={t('Safer. It signs in one browser, from which they can sign in their others with a code.')}
        />
        <button class="button primary">{t('Make a sign-in link')}</button>
      </PostForm>
      <Rows>
        {links.map((link) => {
          const name = t('Made {when}', { when: when(t, link.createdAt) });
          return (
            <Row
              name={name}
              about={line(
                lifeWords(t, link),
                link.singleUse && t('Works only once'),
                link.mailed && t('Sent by e-mail'),
              )}
            >
              <RevokeButton to={`/admin/links/${link.id}/revoke`} name={name} />
            </Row>
          );
        })}
      </Rows>
    </Card>
  );
}

export const signInLinkRoutes = [
  action('/users/:name/links', async (context, form) => {
    const t = translatorOf(context);
    const name = String(context.request.params.name);
    const link = await createSignInLink.perform(context, {
      name,
      expiresAt: expiryIn(form),
      singleUse: form.has('singleUse'),
    });
    return (
      <NewLinkPage
        title={t('Sign-in link for {name}', { name })}
        about={t('Whoever opens the link is signed in as {name}, with no password.', { name })}
        section="users"
        link={link}
        back={at.user(name)}
      />
    );
  }),
  action('/links/:id/revoke', async (context, form) => {
    const t = translatorOf(context);
    const back = form.back('/admin/users/');
    if (!form.has('confirmed')) {
      return (
        <Confirm question={t('Revoke this sign-in link?')} yes={t('Revoke')} form={form} back={back}>
          <p>{t('It stops working, and whoever signed in with it is signed out.')}</p>
        </Confirm>
      );
    }
    await revokeSignInLink.perform(context, context.request.params);
    return after('revoked', back);
  }),
];

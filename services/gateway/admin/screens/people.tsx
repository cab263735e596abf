// The screens that users and groups have in common: list, make, change and delete.
import type { ComponentChildren, VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { MAX_TEXT_LENGTH } from '../../api/limits.js';
import type { Translator } from '../../../i18n/translator.js';
import type { PermissionName } from '../../view/permissions.js';
import { after, at } from '../addresses.js';
import type { Form } from '../form.js';
import { Badge, Field, Link, PostForm } from '../parts/controls.js';
import { Confirm, translatorOf } from '../parts/dialogue.js';
import { Card, Frame } from '../parts/frame.js';
import { Pager, pagingOf, Row, Rows } from '../parts/lists.js';
import { PermissionBadges } from '../parts/people.js';
import { Search } from '../parts/search.js';
import { action, type AdminRoute, attempt, screen } from '../route.js';

interface UserOrGroup {
  name: string;
  permissions: PermissionName[];
  disabled?: boolean;
}

interface Question {
  question: string;
  yes: string;
  consequence: string;
}

/** What differs between the users' screens and the groups'. */
export interface PeopleScreens<T extends UserOrGroup> {
  kind: 'user' | 'group';
  get: (context: Context) => Promise<T>;
  list: (
    context: Context,
    query: { q: string; page: number; pageSize: number },
  ) => Promise<[T[], total: number]>;
  listWords: (
    t: Translator,
    total: number,
  ) => Record<'title' | 'about' | 'formTitle' | 'add' | 'search', string>;
  listActions?: (t: Translator) => ComponentChildren;
  /** The line under a name in the list. */
  describe: (t: Translator, each: T) => string;
  /** What the form for a new one has beside the name. */
  newFields?: (context: Context, typed: Form) => Promise<VNode>;
  create: (context: Context, name: string, form: Form) => Promise<T>;
  /** `typed` is the form that was refused, and `error` why. */
  show: (context: Context, shown: T, typed?: Form, error?: string) => Promise<VNode>;
  save: (context: Context, old: T, form: Form) => Promise<unknown>;
  deletion: (t: Translator, name: string) => Question;
  delete: (context: Context, name: string) => Promise<void>;
}

async function showList<T extends UserOrGroup>(
  screens: PeopleScreens<T>,
  context: Context,
  form: Form,
  error?: string,
): Promise<VNode> {
  const t = translatorOf(context);
  const { kind } = screens;
  const [q, paging] = [form.text('q'), pagingOf(form)];
  const [[listed, total], newFields] = await Promise.all([
    screens.list(context, { q, ...paging }),
    screens.newFields?.(context, form),
  ]);
  const words = screens.listWords(t, total);
  return (
    <Frame
      title={words.title}
      section={`${kind}s`}
      about={words.about}
      actions={screens.listActions?.(t)}
      error={error}
    >
      <div class="columns with-form">
        <Card title={words.formTitle}>
          <PostForm to={`/admin/${kind}s/`}>
            <Field label={t('Name')}>
              <input
                name="name"
                value={form.text('name')}
                required
                maxLength={MAX_TEXT_LENGTH}
                autoComplete="off"
              />
            </Field>
            {newFields}
            <button class="button primary">{words.add}</button>
          </PostForm>
        </Card>
        <div>
          <Search label={words.search} q={q} />
          <div class="card list">
            <Rows empty={q ? t('Nothing matches.') : t('There are none yet.')}>
              {listed.map((each) => (
                <Row
                  name={<Link to={at[kind](each.name)}>{each.name}</Link>}
                  about={screens.describe(t, each)}
                >
                  <PermissionBadges permissions={each.permissions} />
                  {each.disabled && <Badge tone="bad">{t('Disabled')}</Badge>}
                </Row>
              ))}
            </Rows>
          </div>
          <Pager {...paging} total={total} />
        </div>
      </div>
    </Frame>
  );
}

/** An action on one user or group that asks first. `perform` gives the route to go on to. */
export function confirmedAction(
  { kind, get }: Pick<PeopleScreens<UserOrGroup>, 'kind' | 'get'>,
  step: string,
  ask: (t: Translator, name: string) => Question,
  perform: (context: Context, name: string) => Promise<string>,
): AdminRoute {
  return action(`/${kind}s/:name/${step}`, async (context, form) => {
    const { name } = await get(context);
    if (!form.has('confirmed')) {
      const { question, yes, consequence } = ask(translatorOf(context), name);
      return (
        <Confirm question={question} yes={yes} form={form} back={at[kind](name)}>
          <p>{consequence}</p>
        </Confirm>
      );
    }
    const next = await perform(context, name);
    // An admin who did this to themselves is signed out.
    return kind === 'user' && name === context.view.viewer.user ? '/' : next;
  });
}

export function peopleRoutes<T extends UserOrGroup>(screens: PeopleScreens<T>): AdminRoute[] {
  const { kind } = screens;
  return [
    screen(`/${kind}s/`, (context, form) => showList(screens, context, form)),
    action(`/${kind}s/`, (context, form) =>
      attempt(
        context,
        async () =>
          after('created', at[kind]((await screens.create(context, form.text('name').trim(), form)).name)),
        (error) => showList(screens, context, form, error),
      ),
    ),
    screen(`/${kind}s/:name/`, async (context) => screens.show(context, await screens.get(context))),
    action(`/${kind}s/:name/`, async (context, form) => {
      const old = await screens.get(context);
      return attempt(
        context,
        async () => {
          await screens.save(context, old, form);
          return after('saved', at[kind](old.name));
        },
        (error) => screens.show(context, old, form, error),
      );
    }),
    confirmedAction(screens, 'delete', screens.deletion, async (context, name) => {
      await screens.delete(context, name);
      return after('deleted', `/admin/${kind}s/`);
    }),
  ];
}

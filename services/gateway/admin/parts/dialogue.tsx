import type { ComponentChildren, VNode } from 'preact';
import type { Context } from '../../api/context.js';
import { type Translator, translatorFor } from '../../../i18n/translator.js';
import { usePage } from '../../pages/render.js';
import type { Form } from '../form.js';
import { Hidden, Link } from './controls.js';
import { Frame } from './frame.js';

export function translatorOf({ request, settings }: Context): Translator {
  return translatorFor(request, settings.GALLERY_LANGUAGE);
}

interface ConfirmProps {
  question: string;
  /** The words on the button that goes ahead. */
  yes: string;
  form: Form;
  back: string;
  children: ComponentChildren;
}

/** Asks before a destructive step, and posts the same form again with the field `confirmed`. */
export function Confirm({ question, yes, form, back, children }: ConfirmProps): VNode {
  const { t } = usePage();
  return (
    <Frame title={question} narrow>
      <form method="post" class="card">
        {Array.from(form.fields, ([name, value]) => (
          <Hidden fields={{ [name]: value }} />
        ))}
        <div class="prose">{children}</div>
        <div class="actions">
          <button class="button danger" name="confirmed" value="1">
            {yes}
          </button>
          <Link to={back} class="button quiet">
            {t('Cancel')}
          </Link>
        </div>
      </form>
    </Frame>
  );
}

export function Refusal({ reason, back }: { reason: string; back: string }): VNode {
  const { t } = usePage();
  return (
    <Frame title={t('That did not work')} error={reason} narrow>
      <Link to={back} class="button">
        {t('Go back')}
      </Link>
    </Frame>
  );
}

import type { VNode } from 'preact';
import { usePage } from '../../pages/render.js';
import { Field, Options } from './controls.js';

export function LocationField({ name = 'location', chosen }: { name?: string; chosen: string }): VNode {
  const { t } = usePage();
  return (
    <Field
      label={t('Where the photos were taken')}
      hint={t('Phones write the exact spot into each photo, your home included.')}
    >
      <select name={name}>
        <Options
          chosen={chosen}
          options={[
            ['hidden', t('Hidden, also in downloads')],
            ['files', t('Only in downloaded files')],
            ['shown', t('Shown, also on the map')],
          ]}
        />
      </select>
    </Field>
  );
}

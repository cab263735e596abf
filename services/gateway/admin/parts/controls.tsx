import type { Request } from 'express';
import type { ComponentChildren, VNode } from 'preact';
import { usePage } from '../../pages/render.js';
import { withQuery } from '../addresses.js';

export type Fields = Record<string, string | number | readonly string[] | undefined>;

/** The route of this page, for forms to come back to. A page that answered a form has none of its own. */
export function useRoute(): string {
  const { method, originalUrl, path } = usePage().request as Request;
  if (method === 'POST') return `/admin${path.replace(/[^/]*$/, '')}`;
  return withQuery(originalUrl);
}

export function Hidden({ fields }: { fields: Fields }): VNode {
  return (
    <>
      {Object.entries(fields).flatMap(([name, values = []]) =>
        [values].flat().map((value) => <input type="hidden" name={name} value={value} />),
      )}
    </>
  );
}

interface PostProps {
  to: string;
  fields?: Fields;
  class?: string;
  children: ComponentChildren;
}

export function PostForm({ to, fields = {}, children, ...rest }: PostProps & { id?: string }): VNode {
  return (
    <form method="post" action={usePage().urls.to(to)} {...rest}>
      <Hidden fields={fields} />
      {children}
    </form>
  );
}

/** `about` tells apart, for screen readers, the buttons that repeat down a list. */
export function PostButton({
  class: look = '',
  about,
  children,
  ...form
}: PostProps & { about?: string }): VNode {
  return (
    <PostForm {...form}>
      <button class={`button ${look}`}>
        {children}
        {about && <span class="visually-hidden"> {about}</span>}
      </button>
    </PostForm>
  );
}

export function Link({ to, ...rest }: { to: string; class?: string; children: ComponentChildren }): VNode {
  return <a href={usePage().urls.to(to)} {...rest} />;
}

export function Field(props: { label: string; hint?: string; children: ComponentChildren }): VNode {
  return (
    <label class="field">
      <span>{props.label}</span>
      {props.children}
      {props.hint && <small class="muted">{props.hint}</small>}
    </label>
  );
}

interface ChoiceProps {
  radio?: boolean;
  name: string;
  value?: string;
  checked: boolean;
  label: string;
  hint?: string;
}

export function Choice({ radio, label, hint, ...input }: ChoiceProps): VNode {
  return (
    <label class="choice">
      {radio ? <input type="radio" {...input} /> : <input type="checkbox" {...input} />}
      <span>
        {label}
        {hint && <small class="muted"> {hint}</small>}
      </span>
    </label>
  );
}

export function Options({
  options,
  chosen,
}: {
  options: [string, string][];
  chosen: string | undefined;
}): VNode {
  return (
    <>
      {options.map(([value, label]) => (
        <option value={value} selected={value === chosen}>
          {label}
        </option>
      ))}
    </>
  );
}

export function Badge({ tone = '', children }: { tone?: string; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** Joins the parts of a line that are not empty. */
export function line(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

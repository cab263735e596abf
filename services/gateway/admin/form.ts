import { parseId } from '../http/urls.js';

/** Printable ASCII under /admin/: it cannot lead to another site or break a header. */
const ADMIN_ROUTE = /^\/admin\/[!-[\]-~]{0,2000}$/;

/** The fields of a posted form, or of the query of a page. */
export class Form {
  readonly fields: URLSearchParams;

  constructor(encoded: string) {
    this.fields = new URLSearchParams(encoded);
  }

  text(name: string): string {
    return this.fields.get(name)?.replaceAll('\r\n', '\n') ?? '';
  }

  has(name: string): boolean {
    return this.fields.has(name);
  }

  list(name: string): string[] {
    return this.fields.getAll(name);
  }

  /** From checkboxes, or from one field that joins them with commas. */
  ids(name: string): number[] {
    return this.list(name).flatMap((value) => value.split(',').filter(Boolean).map(parseId));
  }

  /** Those of the named fields that are filled in. */
  pick(names: readonly string[]): Record<string, string> {
    return Object.fromEntries(
      names.map((name) => [name, this.text(name)] as const).filter(([, value]) => value),
    );
  }

  /** The admin page that the form came from. */
  back(otherwise: string): string {
    const route = this.text('back');
    return ADMIN_ROUTE.test(route) && !/\/(\.|%2e){2}/i.test(route) ? route : otherwise;
  }

  /** A field's value, if it differs from the `was.` field beside it. Others may have changed the rest meanwhile. */
  changed(name: string): string | undefined {
    return this.text(name) === this.text(`was.${name}`) ? undefined : this.text(name);
  }

  /** Likewise for checkboxes: the list as it is now, with just what was ticked or unticked here. */
  merged(name: string, current: readonly string[]): string[] {
    const [was, now] = [new Set(this.list(`was.${name}`)), new Set(this.list(name))];
    const kept = current.filter((value) => now.has(value) || !was.has(value));
    return [...new Set([...kept, ...[...now].filter((value) => !was.has(value))])];
  }
}

import { create, fetchJson, required } from './elements.js';

/** As pages/search/suggestions.ts sends it. */
interface Suggestion {
  text: string;
  detail: string;
  href: string;
}

const ASK_AFTER_MS = 150;

function optionOf({ text, detail, href }: Suggestion, index: number): HTMLElement {
  const option = create('a', '', create('bdi', '', text), ' ', create('small', '', detail));
  Object.assign(option, { id: `suggestion-${index}`, href, tabIndex: -1 });
  option.setAttribute('role', 'option');
  return option;
}

/** Makes the search field a combobox. Enter still searches for what was typed, unless a suggestion is marked. */
export function addSuggestions(form: HTMLFormElement): void {
  const input = required<HTMLInputElement>(form, 'input');
  const list = Object.assign(create('div', 'suggestions'), { id: 'suggestions' });
  list.setAttribute('role', 'listbox');
  list.setAttribute('aria-label', input.getAttribute('aria-label') ?? '');
  input.setAttribute('role', 'combobox');
  input.setAttribute('aria-autocomplete', 'list');
  input.setAttribute('aria-controls', list.id);
  input.autocomplete = 'off';
  form.append(list);

  let options: HTMLElement[] = [];
  let marked: HTMLElement | undefined;
  let timer = 0;
  let asking: AbortController | undefined;

  function mark(option: HTMLElement | undefined): void {
    marked = option;
    for (const each of options) each.setAttribute('aria-selected', String(each === option));
    if (option) input.setAttribute('aria-activedescendant', option.id);
    else input.removeAttribute('aria-activedescendant');
    option?.scrollIntoView({ block: 'nearest' });
  }

  function show(suggestions: Suggestion[]): void {
    options = suggestions.map(optionOf);
    list.replaceChildren(...options);
    list.hidden = options.length === 0;
    input.setAttribute('aria-expanded', String(!list.hidden));
    mark(undefined);
  }

  function cancel(): void {
    clearTimeout(timer);
    asking?.abort();
  }

  function close(): void {
    cancel();
    show([]);
  }

  async function ask(): Promise<void> {
    cancel();
    const { signal } = (asking = new AbortController());
    const url = `${form.action}search/suggestions?${new URLSearchParams({ q: input.value }).toString()}`;
    const suggestions = await fetchJson<Suggestion[]>(url, signal);
    if (!signal.aborted) show(suggestions ?? []);
  }

  input.addEventListener('input', () => {
    cancel();
    mark(undefined);
    timer = setTimeout(() => void ask(), ASK_AFTER_MS);
  });
  input.addEventListener('focus', () => void ask());
  input.addEventListener('blur', close);
  // The field keeps the focus, or the list would be gone before the click.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  input.addEventListener('keydown', (event) => {
    const { key, isComposing } = event;
    if (isComposing) return;
    if (key === 'ArrowDown' && list.hidden) void ask();
    else if (key === 'ArrowDown') mark(options[marked ? options.indexOf(marked) + 1 : 0]);
    else if (key === 'ArrowUp') mark(options[(marked ? options.indexOf(marked) : options.length) - 1]);
    else if (key === 'Enter' && marked) marked.click();
    else if (key === 'Escape' && !list.hidden) close();
    else return;
    event.preventDefault();
  });
  close();
}

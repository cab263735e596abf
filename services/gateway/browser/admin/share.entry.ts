// Opens the share page in a dialog, over the album, collection or photo that it is about.
import { enhanceCopy } from './copy.js';
import { fetchPage } from './fetch-page.js';

function createDialog(closeLabel: string): { dialog: HTMLDialogElement; title: HTMLElement } {
  const dialog = document.createElement('dialog');
  const header = dialog.appendChild(document.createElement('header'));
  const title = header.appendChild(document.createElement('h2'));
  const close = header.appendChild(document.createElement('button'));
  dialog.className = 'share-dialog';
  title.id = 'share-title';
  dialog.setAttribute('aria-labelledby', title.id);
  close.className = 'button small';
  close.textContent = closeLabel;
  close.addEventListener('click', () => dialog.close());
  dialog.addEventListener('close', () => dialog.remove());
  // The page behind has keys of its own, such as the arrows that step through photos.
  dialog.addEventListener('keydown', (event) => event.stopPropagation());
  return { dialog, title };
}

function bodyOf(form: HTMLFormElement, submitter: HTMLElement | null): URLSearchParams {
  const body = new URLSearchParams();
  for (const [name, value] of new FormData(form, submitter))
    if (typeof value === 'string') body.append(name, value);
  return body;
}

async function openDialog(link: HTMLAnchorElement): Promise<void> {
  const { dialog, title } = createDialog(link.dataset.close ?? '');

  async function load(url: string, init?: RequestInit): Promise<void> {
    dialog.setAttribute('aria-busy', 'true');
    const page = await fetchPage(url, init, { refusals: true });
    const panel = page?.getElementById('share');
    // The page itself shows how things stand, or why it cannot. A change is never sent twice.
    if (!page || !panel) return location.assign(link.href);
    // The admin UI has fewer languages than the page behind.
    title.lang = panel.lang = page.documentElement.lang;
    title.textContent = page.querySelector('h1')?.textContent ?? '';
    const refusal = page.querySelector('main > .error');
    if (refusal) panel.prepend(refusal);
    dialog.querySelector('#share')?.remove();
    dialog.append(panel);
    enhanceCopy(panel);
    dialog.removeAttribute('aria-busy');
    if (!dialog.open) document.body.appendChild(dialog).showModal();
    panel.querySelector<HTMLElement>('.copy button, [name="name"]')?.focus();
  }

  dialog.addEventListener('submit', (event) => {
    event.preventDefault();
    const form = event.target as HTMLFormElement;
    if (!dialog.hasAttribute('aria-busy'))
      void load(form.action, { method: 'POST', body: bodyOf(form, event.submitter) });
  });
  await load(link.href);
}

const link = document.querySelector<HTMLAnchorElement>('a[data-share]');
let opening: Promise<void> | undefined;
link?.addEventListener('click', (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  opening ??= openDialog(link).finally(() => (opening = undefined));
});

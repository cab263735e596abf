async function copy(field: HTMLInputElement): Promise<boolean> {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    // A gallery on plain http, as on a home network, has no clipboard API.
    return document.execCommand('copy');
  }
}

export function enhanceCopy(root: ParentNode): void {
  for (const pair of root.querySelectorAll('.copy')) {
    const field = pair.querySelector('input');
    const button = pair.querySelector('button');
    if (!field || !button) continue;
    field.addEventListener('focus', () => field.select());
    button.hidden = false;
    button.addEventListener('click', () => {
      void copy(field).then((copied) => {
        if (copied) button.textContent = button.dataset.copied ?? '';
      });
    });
  }
}

/** A reload would otherwise post the form again, and make a second link. See also admin/answered.ts. */
export function forgetPost(): void {
  const instead = document.querySelector<HTMLElement>('[data-instead]')?.dataset.instead;
  if (!instead) return;
  const url = new URL(instead, location.href);
  url.searchParams.set('answered', '1');
  history.replaceState(null, '', url);
}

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

export function enhanceCopy(): void {
  const card = document.querySelector<HTMLElement>('.new-link');
  const field = card?.querySelector('input');
  const button = card?.querySelector('button');
  if (!card || !field || !button) return;
  // A reload would otherwise post the form again, and make a second link.
  history.replaceState(null, '', card.dataset.instead);
  field.addEventListener('focus', () => field.select());
  button.hidden = false;
  button.addEventListener('click', () => {
    void copy(field).then((copied) => {
      if (copied) button.textContent = button.dataset.copied ?? '';
    });
  });
}

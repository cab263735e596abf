function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{Mn}/gu, '')
    .toLowerCase();
}

function enhancePicker(search: HTMLInputElement): void {
  const choices = Array.from(search.parentElement?.querySelectorAll<HTMLElement>('.choice') ?? []);
  search.hidden = false;
  search.addEventListener('input', () => {
    const wanted = fold(search.value.trim());
    for (const choice of choices) {
      // What is ticked stays in sight: it is about to be saved.
      choice.hidden = !choice.querySelector(':checked') && !fold(choice.textContent).includes(wanted);
    }
  });
  search.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') event.preventDefault();
  });
}

/** Narrows long lists of names as one types. */
export function enhanceSearches(): void {
  document.querySelectorAll<HTMLInputElement>('.picker [type="search"]').forEach(enhancePicker);
}

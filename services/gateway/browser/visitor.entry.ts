// Small comforts on every visitor's page. Each page is whole without them.
import { offerBackButton } from './visitor/home-screen.js';
import { paintPlaceholders } from './visitor/placeholders.js';
import { addSuggestions } from './visitor/suggestions.js';

paintPlaceholders();
offerBackButton();

for (const menu of document.querySelectorAll<HTMLDetailsElement>('.masthead > details')) {
  for (const type of ['pointerdown', 'focusin']) {
    document.addEventListener(type, ({ target }) => {
      if (target instanceof Node && !menu.contains(target)) menu.open = false;
    });
  }
  menu.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    menu.open = false;
    menu.querySelector('summary')?.focus();
  });
}

const year = document.querySelector<HTMLElement>('.years [aria-current]');
year?.parentElement?.scrollTo(year.offsetLeft - (innerWidth - year.offsetWidth) / 2, 0);

const search = document.querySelector<HTMLFormElement>('form.search');
if (search) addSuggestions(search);

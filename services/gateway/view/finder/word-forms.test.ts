import { foldForSearch } from '../../../platform/text.js';
import { isIn, termsOf } from './terms.js';

const finds = (typed, text, language) => isIn(foldForSearch(text), termsOf(typed, language)[0], false);

test.each([
  ['de-AT', 'Hund Hunde, Katze Katzen, Haus Häuser, Baum Bäume, Schwester Schwestern'],
  ['es', 'flor flores, pez peces, camión camiones, perro perros'],
  ['it', 'gatto gatti, casa case, cane cani, lago laghi, barca barche'],
  ['nl', "hond honden, kat katten, boom bomen, oma oma's"],
  ['pl', 'kot koty, góra góry, łódka łódki'],
  ['pt-BR', 'flor flores, balão balões, cão cães, animal animais, jardim jardins'],
])('in %s a singular and its plural find each other', (language, pairs) => {
  for (const [one, many] of pairs.split(', ').map((pair) => pair.split(' '))) {
    expect([one, finds(one, many, language), finds(many, one, language)]).toEqual([one, true, true]);
  }
});

test("a language's endings apply only to those who read it", () => {
  expect([finds('Peter', 'pet', 'en'), finds('Maria', 'Marie', 'fr')]).toEqual([false, false]);
});

import { suggestName } from './places.js';

test.each([
  ['Holidays/California/Day 1', 'California – Day 1'],
  ['Kids/Emma/2018', 'Emma – 2018'],
  ['Kids/2018/06', 'Kids – 2018 – 06'],
  ['Vacances/Bretagne/Journée 2', 'Bretagne – Journée 2'],
  ['Wedding/Photos', 'Wedding – Photos'],
  ['Holidays/Spain 2019', undefined],
  ['Kids/Emma', undefined],
  ['2018/06', undefined],
  ['2018', undefined],
])('the name offered for %s is %s', (path, offered) => {
  const names = path.split('/');
  expect(suggestName(names.pop(), names)).toBe(offered);
});

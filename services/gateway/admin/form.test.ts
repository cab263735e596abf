import { Form } from './form.js';

const form = (fields) => new Form(new URLSearchParams(fields).toString());

test('ids come from checkboxes or from one joined field', () => {
  expect(new Form('ids=1&ids=2,3&ids=&ids=x').ids('ids')).toEqual([1, 2, 3, 0]);
});

test.each([
  'https://example.org/admin/',
  '//example.org',
  '/admin/../..//example.org',
  '/admin/%2E./',
  '/admin/\\x',
  '/admin/\r\nX: 1',
  '/',
])('the way back is never %j', (back) => expect(form({ back }).back('/admin/')).toBe('/admin/'));

test('the way back keeps a list as it was filtered', () => {
  expect(form({ back: '/admin/albums/?q=a+b&page=2' }).back('/admin/')).toBe('/admin/albums/?q=a+b&page=2');
});

test('a field counts as changed only if it differs from what the page showed', () => {
  const fields = form({ name: 'a\r\nb', 'was.name': 'a\nb', date: '', 'was.date': '2020-01-01' });
  expect([fields.changed('name'), fields.changed('date')]).toEqual([undefined, '']);
});

test("ticks are applied over another admin's, and undo none of them", () => {
  const fields = new Form(
    'was.groups=kept&was.groups=unticked&was.groups=removed&groups=kept&groups=removed&groups=ticked',
  );
  expect(fields.merged('groups', ['kept', 'unticked', 'added'])).toEqual(['kept', 'added', 'ticked']);
});

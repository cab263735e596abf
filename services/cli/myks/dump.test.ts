import fc from 'fast-check';
import { myksJson } from '../../../test/support/myks.js';
import { importPlan } from '../../gateway/transfer/import-plan.js';
import { GalleryError } from '../../platform/errors.js';
import { readDump } from './dump.js';

const rows = myksJson('dump.json');
const text = JSON.stringify(rows);
const plan = readDump(text);
const read = (list) => readDump(JSON.stringify(list));
const seeded = { seed: 1, numRuns: 200 };

function changed(model, change) {
  const copy = structuredClone(rows);
  change(
    copy.find((row) => row.model === model),
    copy,
  );
  return copy;
}

test('plain and natural keys give the same plan', () => {
  expect(read(myksJson('dump-natural.json'))).toEqual(plan);
  expect(importPlan.parse(plan)).toEqual(plan);
  expect(JSON.stringify(plan)).not.toContain('password');
});

test("another app's permission named view gives nothing", () => {
  const other = {
    model: 'auth.permission',
    pk: 900,
    fields: { name: 'Can view reports', content_type: 77, codename: 'view' },
  };
  const list = changed('auth.user', (user) =>
    user.fields.user_permissions.push(900, ['view', 'reports', 'report']),
  );
  expect(read([...list, other]).users[0].permissions).toEqual([]);
});

test.each([
  [
    'a photo of no album',
    changed('gallery.photo', ({ fields }) => (fields.album = 999)),
    'photo 8 belongs to album 999',
  ],
  [
    'a policy of no user',
    changed('gallery.albumaccesspolicy', ({ fields }) => fields.users.push(99)),
    'names the user 99',
  ],
  ['a row twice', changed('gallery.photo', (row, all) => all.push(row)), 'photo 8 is in it twice'],
  [
    'two policies',
    changed('gallery.photoaccesspolicy', (row, all) => all.push({ ...row, pk: 999 })),
    'has two policies',
  ],
  [
    'an impossible date',
    changed('gallery.album', ({ fields }) => (fields.date = '2023-02-30')),
    'wrong fields.date',
  ],
  ['no permissions', rows.filter(({ model }) => model !== 'auth.permission'), '--natural-foreign'],
  ['no albums', rows.filter(({ model }) => model.startsWith('auth.')), 'holds no album'],
])('a dump with %s is refused', (_what, list, message) => {
  expect(() => read(list)).toThrow(message);
});

test('a dump that is cut anywhere is refused, and no password hash is quoted', () => {
  fc.assert(
    fc.property(fc.nat(text.length - 1), (length) => {
      expect(() => readDump(text.slice(0, length))).toThrow(
        /^The dump cannot be imported: it is (cut short|empty|not valid JSON)[^!]*$/,
      );
    }),
    seeded,
  );
});

test("the order of the rows, and other apps' rows, change nothing", () => {
  const sorted = (value) =>
    JSON.parse(JSON.stringify(value), (_key, part) =>
      Array.isArray(part) ? part.map((each) => JSON.stringify(each)).sort() : part,
    );
  const foreign = fc.record({
    model: fc.constantFrom('blog.post', 'admin.logentry', 'constructor'),
    fields: fc.jsonValue(),
  });
  fc.assert(
    fc.property(
      fc.shuffledSubarray(rows, { minLength: rows.length }),
      fc.array(foreign),
      (shuffled, others) => {
        expect(sorted(read([...others, ...shuffled]))).toEqual(sorted(plan));
      },
    ),
    { ...seeded, numRuns: 30 },
  );
});

test('any value in any field gives a plan or a clear refusal', () => {
  fc.assert(
    fc.property(fc.nat(rows.length - 1), fc.nat(), fc.jsonValue(), (index, field, value) => {
      const { fields } = rows[index];
      const name = Object.keys(fields)[field % Object.keys(fields).length];
      let outcome;
      try {
        outcome = read(rows.with(index, { ...rows[index], fields: { ...fields, [name]: value } })).albums
          .length;
      } catch (error) {
        outcome = error instanceof GalleryError ? error.kind : error;
      }
      expect([26, 'invalid']).toContain(outcome);
    }),
    seeded,
  );
});

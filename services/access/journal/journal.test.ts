import { removeFolder, temporaryFolder } from '../../../test/support/files.js';
import { openSqlite } from '../../platform/database/sqlite.js';
import { openSqliteStore } from '../store/sqlite.js';
import { Journal } from './journal.js';

let folder, store;
beforeEach(() => (store = openSqliteStore((folder = temporaryFolder()))));
afterEach(async () => {
  await store.close();
  removeFolder(folder);
});

/** A journal on the real store, with some of its calls delayed or cut as a network would. */
const journalWith = (calls = {}) => new Journal({ ...store, ...calls }, () => undefined);
const addGroup = (name) => (state) => ({
  draft: { changes: [{ kind: 'put-group', group: { id: state.nextId, name, permissions: [] } }] },
});
const groupsIn = async (journal) =>
  (await journal.current()).groups.all().map(({ id, name }) => `${id} ${name}`);

test('a caller never gets the answer of a read that began before it asked', async () => {
  let hasRead, deliver;
  const read = new Promise((resolve) => (hasRead = resolve));
  const delivered = new Promise((resolve) => (deliver = resolve));
  const slow = journalWith({
    stamps: (revisions) => store.stamps(revisions).finally(() => (hasRead(), delivered)),
  });
  const early = slow.current();
  await read;
  await journalWith().commit(addGroup('family'));
  const late = groupsIn(slow);
  deliver();
  expect(await late).toEqual(['1 family']);
  await early;
});

test.each([
  ['was written', (entry) => store.append(entry), ['1 unsure', '2 next']],
  ['was not written', async () => undefined, ['1 next']],
])('an entry whose answer was lost, and that %s, leaves the state true', async (_case, write, expected) => {
  const appends = [(entry) => write(entry).then(() => Promise.reject(new Error('cut'))), store.append];
  const journal = journalWith({ append: (entry) => appends.shift()(entry) });
  await expect(journal.commit(addGroup('unsure'))).rejects.toThrow('cut');
  await journal.commit(addGroup('next'));
  expect([await groupsIn(journal), await groupsIn(journalWith())]).toEqual([expected, expected]);
});

test('an insert that the driver sends twice counts once', async () => {
  const journal = journalWith({ append: (entry) => store.append(entry).then(() => store.append(entry)) });
  await journal.commit(addGroup('family'));
  expect(await groupsIn(journal)).toEqual(['1 family']);
});

test('nothing is written for a caller that has given up', async () => {
  const journal = journalWith();
  await expect(journal.commit(addGroup('late'), AbortSignal.abort(new Error('gone')))).rejects.toThrow(
    'gone',
  );
  expect(await groupsIn(journal)).toEqual([]);
});

test('a replica drops an entry that the database has lost', async () => {
  const journal = journalWith();
  for (const name of ['kept', 'lost']) await journal.commit(addGroup(name));
  expect(await groupsIn(journal)).toEqual(['1 kept', '2 lost']);
  const database = openSqlite(`${folder}/access.db`, ['']);
  database.exec('DELETE FROM journal WHERE revision = 2');
  database.close();
  await journalWith().commit(addGroup('other'));
  expect(await groupsIn(journal)).toEqual(['1 kept', '2 other']);
});

test('a new replica reads a journal that is longer than one batch', async () => {
  const journal = journalWith();
  for (let count = 0; count < 201; count += 1) await journal.commit(addGroup(`group ${count}`));
  expect(await groupsIn(journalWith())).toHaveLength(201);
});

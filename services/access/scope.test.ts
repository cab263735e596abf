import { State } from './journal/state.js';
import { THE_PUBLIC, withShareLinks } from './rules.js';
import { scopeOf } from './scope.js';

const policy = (fields) => ({
  public: false,
  userIds: [],
  groupIds: [],
  download: true,
  inherit: true,
  ...fields,
});
const member = { ...THE_PUBLIC, userId: 7 };
const [named, nobody, waits] = [{ userIds: [7] }, {}, 'waits'];
const holder = (link, who = THE_PUBLIC) => withShareLinks(who, [{ albumIds: [], download: true, ...link }]);

/** Collection 1 holds collection 2, which holds album 5. */
function stateWith(top, middle, album) {
  const state = new State();
  const nodes = [
    ['TARGET_COLLECTION', 1, 0, top],
    ['TARGET_COLLECTION', 2, 1, middle],
    ['TARGET_ALBUM', 5, 2, album],
  ];
  for (const [target, id, parentId, decision] of nodes) {
    state.places[target].set(id, { parentId, formerId: 0, goneAt: 0 });
    if (decision === waits) state.reviews[target].set(id, {});
    else if (decision) state.policies[target].set(id, policy(decision));
  }
  return state;
}

// prettier-ignore
test.each([
  // What it shows                              Viewer                          Top     Middle  Album   Knows   Opens
  ['no policy anywhere',                        member,                         null,   null,   null,   [],     false],
  ['the top is shared',                         member,                         named,  null,   null,   [1, 2], true],
  ['the middle is shared',                      member,                         null,   named,  null,   [2],    true],
  ['the middle is closed',                      member,                         named,  nobody, null,   [1],    false],
  ['the album is closed',                       member,                         named,  null,   nobody, [1, 2], false],
  ['an album shared below a closed one',        member,                         named,  nobody, named,  [1],    true],
  ['the middle waits',                          member,                         named,  waits,  null,   [1],    false],
  ['the album waits',                           member,                         named,  null,   waits,  [1, 2], false],
  ["an album's policy holds below a review",    member,                         named,  waits,  named,  [1],    true],
  ['a link to the top',                         holder({ collectionIds: [1] }), null,   null,   null,   [1, 2], true],
  ['a link to a top with a policy',             holder({ collectionIds: [1] }), nobody, null,   null,   [1, 2], true],
  ['a link ends at a policy in between',        holder({ collectionIds: [1] }), null,   named,  null,   [1],    false],
  ["a link ends at an album's policy",          holder({ collectionIds: [1] }), null,   null,   named,  [1, 2], false],
  ['a link ends at a review',                   holder({ collectionIds: [1] }), null,   waits,  null,   [1],    false],
  ['a link to the album tells no name',         holder({ albumIds: [5] }),      named,  null,   null,   [],     true],
])('%s', (_title, who, top, middle, album, known, opens) => {
  const { collectionIds, albumIds, inheritedAlbumIds } = scopeOf(who, stateWith(top, middle, album));
  expect([collectionIds.sort(), albumIds, inheritedAlbumIds]).toEqual([known, opens ? [5] : [], opens ? [5] : []]);
});

// prettier-ignore
test.each([
  // The policy                            A link beside it                          Download      Position
  [{},                                     null,                                     'as it is',   false],
  [{ location: 'hidden' },                 null,                                     'cleaned',    false],
  [{ location: 'shown' },                  null,                                     'as it is',   true],
  [{ location: 'shown', download: false }, null,                                     'none',       true],
  [{ location: 'hidden' },                 {},                                       'as it is',   false],
  [{ location: 'hidden' },                 { download: false },                      'cleaned',    false],
  [{ location: 'hidden' },                 { location: 'shown', download: false },   'as it is',   true],
  [{ download: false },                    { location: 'hidden' },                   'cleaned',    false],
])('the location under %j with the link %j', (fields, link, download, located) => {
  const who = link ? holder({ collectionIds: [1], ...link }, member) : member;
  const scope = scopeOf(who, stateWith({ ...named, ...fields }));
  expect([scope.downloadableAlbumIds, scope.cleanedAlbumIds, scope.locatedAlbumIds]).toEqual(
    [download === 'as it is', download === 'cleaned', located].map((listed) => (listed ? [5] : [])),
  );
});

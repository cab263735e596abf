import fc from 'fast-check';
import { describeWith } from '../support/servers/describe-with.js';
import { debianProgram } from '../support/servers/programs.js';
import { startStandalone } from '../support/standalone.js';
import {
  checkAlbum,
  checkCollection,
  checkCollections,
  checkIndex,
  checkPhoto,
} from './agreement/browsing.js';
import { decide, decisionsAbout } from './agreement/decisions.js';
import { checkMap, checkPlaces, checkSearch, checkTimeline } from './agreement/finding.js';
import { newLibrary, settle, shapes } from './agreement/library.js';
import { folderGrants, photoGrants, rightsFrom } from './agreement/rules.js';
import { THOROUGH } from '../support/thorough.js';
import { visitAs } from './agreement/visit.js';

const SEED = Number(process.env.TEST_SEED ?? 1);
const TREES = THOROUGH ? 6 : 2;
const ROUNDS = 3;

/** The checks of one viewer go in turn, since `?show_public` and `?hide_public` are remembered. */
async function checkViewer(library, viewer) {
  const visit = visitAs(library, viewer);
  for (const check of [checkIndex, checkCollections, checkTimeline, checkSearch, checkPlaces, checkMap])
    await check(visit);
  for (const collection of library.collections) await checkCollection(visit, collection);
  for (const album of library.albums) await checkAlbum(visit, album);
  for (const photo of library.photos) await checkPhoto(visit, photo);
}

/** "Who can see this?" gives each viewer the rights that the rules give. */
async function checkExplanations({ admin }, library, viewers) {
  const covers = (viewer) => (audience) =>
    audience.kind === 'public' ||
    (audience.kind === 'user' && audience.name === viewer.name) ||
    (audience.kind === 'group' && viewer.groups.includes(audience.name)) ||
    viewer.shares.some(({ id }) => id === audience.shareId);
  for (const kind of ['collections', 'albums', 'photos']) {
    const grantsOf = kind === 'photos' ? photoGrants : folderGrants;
    for (const subject of library[kind]) {
      const path = `/${kind}/${subject.id}/audiences`;
      const { audiences } = await admin.api('GET', path);
      expect([path, viewers.map((viewer) => rightsFrom(audiences.filter(covers(viewer))))]).toEqual([
        path,
        viewers.map((viewer) => rightsFrom(grantsOf(subject, viewer))),
      ]);
    }
  }
}

describeWith([debianProgram('unzip')], 'every way into the gallery', () => {
  let gallery;
  afterEach(() => gallery?.stop());

  test.each(Array.from({ length: TREES }, (_, tree) => SEED * TREES + tree))(
    'agrees with a plain statement of the rules, whatever the owner decides, in the tree of seed %i',
    async (seed) => {
      const library = await newLibrary(fc.sample(shapes, { seed, numRuns: 1, unbiased: true })[0]);
      gallery = await startStandalone({ files: library.files });
      await settle(gallery, library);
      const agrees = fc.asyncProperty(decisionsAbout(library), async (decided) => {
        const { viewers, links } = await decide(gallery, library, decided);
        await Promise.all(viewers.map((viewer) => checkViewer(library, viewer)));
        await checkExplanations(gallery, library, viewers);
        for (const { id } of links) await gallery.admin.api('DELETE', `/shares/${id}`);
      });
      await fc.assert(agrees, {
        seed,
        numRuns: ROUNDS,
        unbiased: true,
        endOnFailure: true,
        includeErrorInReport: true,
      });
    },
    300_000,
  );
});

import fc from 'fast-check';
import { ScopeSets } from './scope-sets.js';

const IDS = [1, 2, 3];
const some = fc.subarray(IDS);
const anyScope = fc.oneof(
  fc.record({ everything: fc.constant(true), ownPolicyPhotoIds: some }),
  fc.record({
    inheritedAlbumIds: some,
    ownPolicyPhotoIds: some,
    visiblePhotoIds: some,
    withinAlbumPhotoIds: some,
  }),
);

test('the catalog is given exactly the photos that the scope sees', () => {
  fc.assert(
    fc.property(anyScope, fc.constantFrom(...IDS), fc.constantFrom(...IDS), (given, albumId, photoId) => {
      const scope = new ScopeSets(given);
      const { everything, albumIds, excludedPhotoIds, includedPhotoIds } = scope.visiblePhotos();
      const included = everything || albumIds.includes(albumId) || includedPhotoIds.includes(photoId);
      expect(included && !excludedPhotoIds.includes(photoId)).toBe(scope.sees(albumId, photoId));
    }),
    { numRuns: 500 },
  );
});

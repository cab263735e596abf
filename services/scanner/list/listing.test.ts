import { LibraryListing } from './listing.js';

const object = (key, version = 'a/b') => ({ key, size: 1, modifiedAt: -5, version });

function listed(...parts) {
  const listing = new LibraryListing();
  for (const objects of parts) listing.add({ objects, unreadable: [], skipped: [] });
  return listing;
}

test("a folder's files and digest are the same in whatever order and parts they were listed", () => {
  const [one, two, three] = ['f/1.jpg', 'f/line\nbreak.jpg', 'f/🙂.jpg'].map((key) => object(key));
  const whole = listed([one, two, three]);
  const scattered = listed([three, object('g/1.jpg'), object('f/1.aae')], [two, one]);
  expect(scattered.files('f')).toEqual([one, two, three]);
  expect(scattered.digest('f', 'rules')).toBe(whole.digest('f', 'rules'));
  expect(whole.digest('f', 'other rules')).not.toBe(whole.digest('f', 'rules'));
  expect(listed([object(one.key, 'new'), two, three]).digest('f', 'rules')).not.toBe(
    whole.digest('f', 'rules'),
  );
});

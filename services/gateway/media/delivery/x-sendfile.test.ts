import { pathMapper } from './paths.js';
import { sendfileHeader } from './x-sendfile.js';

test.each([
  ['/p/é 1.jpg', undefined, '/p/\xc3\xa9 1.jpg'],
  ['/p/%41.jpg', undefined, undefined],
  ['/p/%41.jpg', 'raw', '/p/%41.jpg'],
  ['/p/é %41.jpg', 'percent', '/p/%C3%A9%20%2541.jpg'],
  ['/p/a.jpg ', 'raw', undefined],
  ['/p/a\n.jpg', 'raw', undefined],
])('%j with the encoding %s is %j', (path, encoding, header) => {
  expect(sendfileHeader(Buffer.from(path), encoding)).toBe(header);
});

test.each([
  ['/photos/a.jpg', '/mnt/all/a.jpg'],
  ['/photos/été/a.jpg', '/mnt/summer/a.jpg'],
  ['/photos-old/a.jpg', '/photos-old/a.jpg'],
])('%s is mapped to %s', (path, mapped) => {
  const map = pathMapper({ '/photos': '/mnt/all/', '/photos/été/': '/mnt/summer' });
  expect(map(Buffer.from(path)).toString()).toBe(mapped);
});

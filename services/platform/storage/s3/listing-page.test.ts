import { parsePage } from './listing-page.js';

const object = (key) =>
  `<Contents><Key>${key}</Key><Size>1</Size><LastModified>2020-01-01T00:00:00Z</LastModified></Contents>`;
const page = (inside) => `<ListBucketResult>${inside}</ListBucketResult>`;
const LAST = '<IsTruncated>false</IsTruncated>';

test.each([
  ['', ' 100% a+b &#39;&amp;', " 100% a+b '&"],
  ['<EncodingType>url</EncodingType>', '100%25+a%2Bb%20', '100% a+b '],
])('keys are URL-decoded only if the server encoded them (%s)', (encoding, sent, name) => {
  expect(parsePage(page(LAST + object(sent) + encoding)).objects).toMatchObject([{ name }]);
});

test.each([
  ['breaks off', page(LAST + object('a')).slice(0, -5)],
  ['is a web page', '<html><body>Sign in</body></html>'],
  ['does not say whether it is the last', page(object('a'))],
  ['goes on, and does not say where', page(`<IsTruncated>true</IsTruncated>${object('a')}`)],
  ['has an object with no name', page(LAST + object(''))],
])('an answer that %s is no page', (_name, xml) => {
  expect(() => parsePage(xml)).toThrow();
});

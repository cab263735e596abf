import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { removeFolder, temporaryFolder } from '../../../test/support/files.js';
import { loadSettings } from './load.js';
import { flag, httpUrl, integer, secret, structured, text, withDefault } from './setting.js';

const group = {
  GALLERY_TITLE: withDefault('Gallery', text('')),
  GALLERY_PREVIEW_COUNT: withDefault(5, integer(0, 50, '')),
  GALLERY_URL: httpUrl('The public address.'),
  GALLERY_API_TOKEN: secret(32, ''),
  GALLERY_FOLLOW_LINKS: flag(''),
  GALLERY_IGNORES: structured(
    'a list of patterns',
    z.array(z.string().refine((each) => each !== '(', 'it is not closed')),
    '',
  ),
};

const folder = temporaryFolder();
afterAll(() => removeFolder(folder));

function fromFile(content, variables = {}) {
  const file = join(folder, 'settings.yaml');
  writeFileSync(file, content);
  return loadSettings(group, { GALLERY_CONFIG: file, ...variables });
}

test('what is unset or empty takes its default', () => {
  expect(loadSettings(group, { GALLERY_TITLE: '' })).toEqual({
    GALLERY_TITLE: 'Gallery',
    GALLERY_PREVIEW_COUNT: 5,
    GALLERY_FOLLOW_LINKS: false,
  });
});

test('every fault is reported together, and no secret is shown', () => {
  const variables = {
    GALLERY_PREVIEW_COUNT: 'many',
    GALLERY_API_TOKEN: 'hunter2',
    GALLERY_IGNORES: '["\\d"]',
  };
  expect(() => loadSettings(group, variables, { required: ['GALLERY_URL'] })).toThrow(
    [
      '4 settings are wrong:',
      '  - GALLERY_PREVIEW_COUNT: expected a whole number from 0 to 50, got "many".',
      '  - GALLERY_URL: must be set. The public address.',
      '  - GALLERY_API_TOKEN: expected 32 characters or more, on one line, got something else.',
      '  - GALLERY_IGNORES: expected a list of patterns: it is not JSON, where a backslash is written twice.',
    ].join('\n'),
  );
});

test('a password in a wrong address is not shown', () => {
  expect(() => loadSettings(group, { GALLERY_URL: 'https://me:hunter2@example.org' })).toThrow(
    'got "https://example.org"',
  );
});

test('a misspelt variable gets a warning', () => {
  const warnings = [];
  loadSettings(group, { GALLERY_TITEL: 'x' }, { warn: (sentence) => warnings.push(sentence) });
  expect(warnings).toEqual(['GALLERY_TITEL is not a setting. Did you mean GALLERY_TITLE?']);
});

describe('the settings file', () => {
  const source =
    "# Ours\nGALLERY_TITLE: Été 東京\npreviewCount: 3\nfollow_links: yes\nignores:\n  - '\\d+/'\n";
  const utf16 = (content) => Buffer.from(content, 'utf16le');

  test.each([
    ['UTF-8', source],
    ['UTF-8 with a byte-order mark', `\ufeff${source}`],
    ['CRLF', source.replaceAll('\n', '\r\n')],
    ['CR', source.replaceAll('\n', '\r')],
    ['UTF-16LE', utf16(`\ufeff${source}`)],
    ['UTF-16BE', utf16(`\ufeff${source}`).swap16()],
    ['UTF-16LE without a mark', utf16(source)],
  ])('reads the same in %s', (_form, content) => {
    expect(fromFile(content)).toEqual({
      GALLERY_TITLE: 'Été 東京',
      GALLERY_PREVIEW_COUNT: 3,
      GALLERY_FOLLOW_LINKS: true,
      GALLERY_IGNORES: ['\\d+/'],
    });
  });

  test('in a legacy code page is refused, not guessed at', () => {
    expect(() => fromFile(Buffer.from('# Ours\ntitle: Été', 'latin1'))).toThrow(
      /line 2 .*save it again as UTF-8/,
    );
  });

  test('gives way to a variable', () => {
    expect(fromFile('title: File', { GALLERY_TITLE: 'Variable' }).GALLERY_TITLE).toBe('Variable');
  });

  test('keeps the spelling of what looks like a number', () => {
    expect(fromFile('title: 2024.10').GALLERY_TITLE).toBe('2024.10');
  });

  test.each([
    [
      'title: x\nGALLERY_PREVEW_COUNT: 3',
      /line 2: GALLERY_PREVEW_COUNT is not a setting. Did you mean GALLERY_PREVIEW_COUNT/,
    ],
    [
      "ignores:\n  - a\n  - '('",
      /line 3: GALLERY_IGNORES\[1\]: expected a list of patterns: it is not closed/,
    ],
    ['ignores:\n  - "\\d"', /line 2: .*single quotes/],
    ['title: a\nGALLERY_TITLE: b', /line 2: GALLERY_TITLE is set twice/],
    ['title: a\npreviewCount:\u00a03', /line 2: there is a no-break space/],
    ['ignores:\n\u00a0\u00a0- a', /line 2: there is a no-break space/],
    ['```yaml\ntitle: a\n```', /line 1: remove the lines of backticks/],
    ['GALLERY_TITLE=x', /expected lines such as/],
  ])('names the line of the fault in %j', (content, message) => {
    expect(() => fromFile(content)).toThrow(message);
  });
});

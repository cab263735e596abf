import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from '../../../test/support/files.js';
import { loadSettings } from '../../platform/settings/load.js';
import { pageSettings } from './settings.js';

const folder = temporaryFolder();
afterAll(() => removeFolder(folder));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test("every fault of the owner's look is reported at start", () => {
  const variables = {
    GALLERY_LANGUAGE: 'tlh',
    GALLERY_LOGO: file('logo.html', '<p>'),
    GALLERY_STYLESHEET: join(folder, 'absent.css'),
  };
  expect(() => loadSettings(pageSettings, variables)).toThrow(
    /GALLERY_LANGUAGE: expected one of en, .*GALLERY_LOGO: expected .*\.svg.*GALLERY_STYLESHEET: expected .*readable/s,
  );
  expect(() =>
    loadSettings(pageSettings, { GALLERY_LOGO: file('big.png', Buffer.alloc(1_000_001)) }),
  ).toThrow('1 MB');
});

test('a style sheet saved as UTF-16 is served as UTF-8, at an address that follows its content', () => {
  const sheet = (content) =>
    loadSettings(pageSettings, { GALLERY_STYLESHEET: file('a.css', content) }).GALLERY_STYLESHEET;
  const saved = sheet(Buffer.from('\ufeffp::after{content:"é"}', 'utf16le'));
  expect(saved.bytes.toString()).toBe('p::after{content:"é"}');
  expect(saved.route).not.toBe(sheet('p{}').route);
});

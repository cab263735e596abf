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

describe('the address of street maps', () => {
  const load = (address) => loadSettings(pageSettings, { GALLERY_MAP_TILES: address }).GALLERY_MAP_TILES;

  test.each([
    ['https://Tiles.example:443/{z}/{x}/{y}{r}.png?key=1', ['https://tiles.example']],
    ['http://localhost:8080/tile?z={z}&x={x}&y={y}', ['http://localhost:8080']],
    [
      'https://{s}.t.example/{z}/{x}/{y}',
      ['https://a.t.example', 'https://b.t.example', 'https://c.t.example'],
    ],
  ])('%s opens only its own origins', (address, origins) => {
    expect(load(address)).toEqual({ template: address, origins });
  });

  test.each([
    'https://tiles.example/{z}/{x}.png',
    'https://tiles.example/{z}/{x}/{y}?key={key}',
    'https://tiles.example;script-src/{z}/{x}/{y}',
    'https://*.example/{z}/{x}/{y}',
    'https://{x}.example/{z}/{x}/{y}',
    'https://user:password@tiles.example/{z}/{x}/{y}',
    'https://tiles.example:99999/{z}/{x}/{y}',
    'ftp://tiles.example/{z}/{x}/{y}',
    '/tiles/{z}/{x}/{y}',
  ])('%s is refused', (address) => {
    expect(() => load(address)).toThrow('GALLERY_MAP_TILES: expected an http or https address');
  });
});

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { allSettings } from '../../services/cli/settings.js';
import { packageFile } from '../../services/platform/package-files.js';
import { SETTINGS_PAGE, settingsPage } from './settings-page.js';

const topics = readdirSync(packageFile('docs')).flatMap((file) =>
  file.endsWith('.md') ? `docs/${file}` : [],
);
const pages = ['README.md', '.github/SECURITY.md', ...topics];
const read = (page) => readFileSync(packageFile(page), 'utf8');

function anchorsOf(file) {
  const headings = readFileSync(file, 'utf8').match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('the settings reference is what "npm run docs" makes of the code', async () => {
  expect(readFileSync(SETTINGS_PAGE, 'utf8')).toBe(await settingsPage());
});

test('the README leads to every page', () => {
  expect(topics.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test.each(pages)('%s names only settings that exist, and its links lead somewhere', (page) => {
  const composeVariables = read('deploy/compose.yaml').match(/(?<=\$\{)GALLERY_\w+/g);
  const known = [...Object.keys(allSettings), 'GALLERY_CONFIG', ...composeVariables];
  const names = read(page).match(/\bGALLERY_[A-Z\d_]+/g) ?? [];
  const isKnown = (name) =>
    known.some((each) => each === name || (name.endsWith('_') && each.startsWith(name)));
  expect(names.filter((name) => !isKnown(name))).toEqual([]);

  const broken = Array.from(read(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)).filter(
    ([, path, anchor]) => {
      const file = packageFile(path ? join(dirname(page), path) : page);
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

import { readFileSync } from 'node:fs';
import { packageFile } from '../../services/platform/package-files.js';
import { jpegs } from './pictures.js';
import { until } from './wait.js';

export const myksFile = (name) => packageFile(`test/fixtures/myks/${name}`);
export const myksJson = (name) => JSON.parse(readFileSync(myksFile(name), 'utf8'));

/** What myks-gallery 0.9.1 answered each viewer of the gallery in the dumps. */
export const EXPECTED = myksJson('expected.json');
export const MYKS_SETTINGS = { GALLERY_PATTERNS: JSON.stringify(EXPECTED.patterns) };
export const myksPhotos = () => jpegs(EXPECTED.files);

const rowsOf = (model) => myksJson('dump.json').filter((row) => row.model === model);

/** The ids in a page's links to a route, each once and in order. */
export function linkedIds(html, route) {
  return [
    ...new Set(Array.from(html.matchAll(new RegExp(`/(?:${route})/(\\d+)/`, 'g')), ([, id]) => Number(id))),
  ];
}

async function indexOf(visitor, query) {
  const ids = [];
  for (let page = 1; ids.length === (page - 1) * 20; page++) {
    ids.push(...linkedIds(await visitor.text(`/?page=${page}${query}`), 'album'));
  }
  return ids;
}

/** Browses as one viewer, and gives what they get in the shape of expected.json. */
async function answersTo(visitor, files) {
  const answers = {
    index: await indexOf(visitor, ''),
    indexWithPublic: await indexOf(visitor, '&show_public'),
    albums: {},
    photos: [],
  };
  const albums = new Map(rowsOf('gallery.album').map(({ pk, fields }) => [pk, fields]));
  for (const id of albums.keys()) {
    const response = await visitor.request(`/album/${id}/`);
    const html = await response.text();
    if (response.status !== 404) answers.albums[id] = linkedIds(html, 'photo');
  }
  await Promise.all(
    rowsOf('gallery.photo').map(async ({ pk, fields }) => {
      const response = await visitor.request(`/original/${pk}/`);
      const bytes = Buffer.from(await response.arrayBuffer());
      if (response.status === 404) return;
      const right = bytes.equals(files[`${albums.get(fields.album).dirpath}/${fields.filename}`]);
      answers.photos.push(right ? pk : `${pk} gave ${response.status} and other bytes`);
    }),
  );
  answers.photos.sort((a, b) => a - b);
  return answers;
}

export async function expectMyksAnswers(gallery, files, names = Object.keys(EXPECTED.viewers)) {
  for (const url of gallery.gatewayUrls ?? []) {
    await until(
      'each gateway to follow',
      async () => (await (await fetch(`${url}/api/v1/albums`)).json()).total > 0,
    );
  }
  for (const name of names) {
    const visitor = name === 'anonymous' ? gallery.stranger() : await gallery.signIn(name);
    expect({ [name]: await answersTo(visitor, files) }).toEqual({ [name]: EXPECTED.viewers[name] });
  }
}

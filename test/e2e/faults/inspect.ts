import sharp from 'sharp';
import { digest, unzip } from '../../support/downloads.js';
import { WORDS } from './collection.js';
import { exchange, record, succeeded } from './exchange.js';
import { rightsOf } from './model.js';

const LINKS = /\/(collection|album|export|photo|original|resized\/\w+)\/(\d+)\//g;
const COLOUR_TOLERANCE = 8;

/** The collections, albums and photos that some bytes tell of, by their words and by links to them. */
function toldOf({ collections, albums, photos }, text) {
  const byRoute = { collection: collections, album: albums, export: albums };
  const words = new Set(text.match(WORDS));
  const linked = Array.from(text.matchAll(LINKS), ([, kind, id]) =>
    (byRoute[kind] ?? photos).find((subject) => subject.id === Number(id) && !subject.roams),
  );
  return [...collections, ...albums, ...photos].filter(
    (subject) => words.has(subject.word) || linked.includes(subject),
  );
}

function photoWithBytes({ photos }, bytes) {
  const found = photos.find((photo) => photo.digest === digest(bytes));
  if (!found) throw new Error(`These are no photo's bytes: ${digest(bytes)}`);
  return found;
}

/** For each kind of answer, the photos that a whole one holds. Each throws at anything damaged. */
const CONTENTS = {
  page(world, body) {
    if (!String(body).trimEnd().endsWith('</html>')) throw new Error('The page has no end');
    return toldOf(world, String(body));
  },
  api: (world, body) => toldOf(world, JSON.stringify(JSON.parse(body))),
  feed: (world, body) => toldOf(world, String(body)),
  async rendition({ photos }, body) {
    const pixels = await sharp(body, { failOn: 'warning' }).removeAlpha().raw().toBuffer();
    const has = (pixel, { r, g, b }) =>
      [r, g, b].every((level, index) => Math.abs(pixel[index] - level) < COLOUR_TOLERANCE);
    const found = photos.find(({ colour }) => has(pixels, colour) && has(pixels.subarray(-3), colour));
    if (!found) throw new Error('It shows no photo');
    return [found];
  },
  original: (world, body) => [photoWithBytes(world, body)],
  archive: (world, body) => Object.values(unzip(body)).map((bytes) => photoWithBytes(world, bytes)),
};

/**
 * Makes a request as a viewer, and holds the answer to the model. `about` is the album or photo asked for, and
 * `holds` the photos that the answer has wherever the viewer has the right to them.
 */
export async function inspect(world, viewer, { kind, path, about, holds = [], ...init }) {
  const { ledger } = world;
  const answer = await exchange(viewer.client, path, init);
  record(ledger, `${kind}s`, answer);
  const { may, must } = rightsOf(viewer, answer);
  const right = kind === 'original' || kind === 'archive' ? 'download' : 'see';
  const report = (violation, detail) => ledger.violation(violation, `${viewer.name} at ${path}: ${detail}`);

  let held;
  try {
    if (succeeded(answer)) held = await CONTENTS[kind](world, answer.body);
  } catch (error) {
    report('damage', error.message);
  }
  // Headers, refusals and the start of a body that was cut count too.
  const told = toldOf(world, JSON.stringify(answer.headers) + answer.body.toString('latin1'));
  for (const subject of new Set([...told, ...(held ?? [])])) {
    if (!may(subject.album ? right : 'see', subject)) report('leak', subject.word);
  }

  const owed = holds.filter((photo) => must(right, photo));
  if (answer.status === 404 && about && must('see', about) && (right === 'see' || owed.length > 0))
    report('withheld', 'a 404');
  for (const photo of held ? owed : []) if (!held.includes(photo)) report('withheld', photo.word);
  return answer;
}

/** Holds a mail's text and thumbnails to the model, as of this span. */
export async function inspectMail(world, viewer, { subject, text, html, attachments }, span) {
  const pictures = await Promise.all(attachments.map(({ content }) => CONTENTS.rendition(world, content)));
  for (const told of [...toldOf(world, `${subject} ${text} ${html}`), ...pictures.flat()]) {
    if (!rightsOf(viewer, span).may('see', told))
      world.ledger.violation('leak', `${viewer.name} by mail: ${told.word}`);
  }
}

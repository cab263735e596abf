import * as transfer from '../transfer/operations.js';
import type { Operation } from './operation.js';
import * as albums from './operations/albums.js';
import * as audiences from './operations/audiences.js';
import * as collections from './operations/collections.js';
import * as finding from './operations/finding.js';
import * as history from './operations/history.js';
import * as links from './operations/links.js';
import * as mail from './operations/mail.js';
import * as missing from './operations/missing.js';
import * as people from './operations/people.js';
import * as photos from './operations/photos.js';
import * as policies from './operations/policies.js';
import * as rendering from './operations/rendering.js';
import * as review from './operations/review.js';
import * as scans from './operations/scans.js';
import * as versions from './operations/versions.js';
import * as viewer from './operations/viewer.js';

const MODULES = [
  albums,
  collections,
  photos,
  finding,
  versions,
  policies,
  review,
  audiences,
  people,
  links,
  mail,
  scans,
  missing,
  rendering,
  history,
  viewer,
  transfer,
];

/** Every call of the API. The name that a module exports it under is its operationId, so keep those names. */
export const OPERATIONS: Readonly<Record<string, Operation>> = Object.fromEntries(
  MODULES.flatMap((module) => Object.entries<object>(module)).filter(
    (entry): entry is [string, Operation] => 'perform' in entry[1],
  ),
);

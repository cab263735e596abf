// Installs and builds whatever is missing or out of date. With --force it builds in any case.
import { generateContracts } from './contracts.js';
import { fillGlobalFolder, restoreGlobalFolder } from './global-install.js';
import { installIfNeeded } from './install.js';
import { packPlaces, PLACES } from './places.js';
import { filesUnder, unlessFresh } from './stamps.js';

const globalFolder = restoreGlobalFolder();
installIfNeeded();

const tools = ['package-lock.json', 'tsconfig.base.json', ...filesUnder('deploy/build')];
await unlessFresh(
  { stamp: 'services/generated/.stamp', inputs: [...tools, ...filesUnder('protos')] },
  generateContracts,
);

await unlessFresh(
  { stamp: `${PLACES}/.stamp`, inputs: ['package-lock.json', 'deploy/build/places.js'] },
  packPlaces,
);

// Imported only now, because it needs the installed packages.
const { compile, sourceFiles } = await import('./compile.js');
await unlessFresh(
  { stamp: 'dist/.stamp', inputs: [...tools, ...sourceFiles()], force: process.argv[2] === '--force' },
  compile,
);

if (globalFolder) fillGlobalFolder(globalFolder);

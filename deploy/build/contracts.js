import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, ROOT } from './stamps.js';

const OUT = join(ROOT, 'services/generated');

/**
 * One module a service, where `Album` is a message as it is received and `AlbumInit` as it may be sent.
 * @param {string} service
 * @returns {string}
 */
function indexOf(service) {
  const folder = `vitrine/${service}/v1`;
  return readdirSync(join(OUT, folder))
    .map((file) => {
      const name = file.replace(/\.ts$/, '');
      const isService = readFileSync(join(OUT, folder, file), 'utf8').includes(
        `interface ${name}Definition `,
      );
      const names = isService ? `${name}Definition` : `${name}, ${name}Init`;
      return `export type { ${names} } from './${folder}/${name}.js';\n`;
    })
    .join('');
}

/**
 * Generates the types of the protos. The options match those in services/platform/rpc/protos.ts.
 * @returns {void}
 */
export function generateContracts() {
  rmSync(OUT, { recursive: true, force: true });
  const protos = filesUnder('protos/vitrine').map((file) => file.replace('protos/', ''));
  execFileSync(
    process.execPath,
    [
      join(ROOT, 'node_modules/@grpc/proto-loader/build/bin/proto-loader-gen-types.js'),
      ...['--longs=Number', '--enums=String', '--defaults', '--oneofs', '--includeComments'],
      ...['--inputTemplate=%sInit', '--outputTemplate=%s', '--importFileExtension=.js'],
      ...['--includeDirs', 'protos', '--grpcLib=@grpc/grpc-js', `--outDir=${OUT}`, ...protos],
    ],
    { cwd: ROOT, stdio: 'inherit' },
  );
  for (const service of readdirSync(join(OUT, 'vitrine'))) {
    writeFileSync(join(OUT, `${service}.ts`), indexOf(service));
  }
}

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder, temporaryFolder } from './files.js';
import { OPENSSL } from './servers/programs.js';

/** A new authority, and a certificate of it for this DNS name. */
export function certificateFor(name) {
  const cwd = temporaryFolder();
  const make = (args) =>
    execFileSync(
      OPENSSL.path(),
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 ${args}`.split(' '),
      { cwd, stdio: 'pipe' },
    );
  make('-subj /CN=authority -keyout ca.key -out ca');
  make(`-subj /CN=${name} -addext subjectAltName=DNS:${name} -CA ca -CAkey ca.key -keyout key -out cert`);
  const [ca, cert, key] = ['ca', 'cert', 'key'].map((file) => readFileSync(join(cwd, file)));
  removeFolder(cwd);
  return { ca, cert, key };
}

// The limit for a thumbnail: no check, and no header that it can do without. It sends the files that LIST names,
// one after another. Usage: bare-server.js PORT FOLDER LIST read|redirect
import { readFile, readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const [port, folder, list, mode] = process.argv.slice(2);
const keys = readFileSync(list, 'utf8').split('\n');
let next = 0;

createServer((_request, response) => {
  const key = keys[next++ % keys.length];
  if (mode === 'redirect')
    response.writeHead(200, { 'X-Accel-Redirect': `/files/${key}`, 'Content-Length': 0 }).end();
  else readFile(`${folder}/${key}`, (_error, bytes) => response.end(bytes));
}).listen(Number(port), '127.0.0.1');

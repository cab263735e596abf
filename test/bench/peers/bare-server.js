// The limit for a thumbnail: no check, and nothing but the header. Usage: bare-server.js PORT FOLDER
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';

const [port, folder] = process.argv.slice(2);
const files = readdirSync(folder, { recursive: true })
  .filter((key) => key.endsWith('.jpeg'))
  .map((key) => `/files/${key}`);
let next = 0;

createServer((_request, response) => {
  response.writeHead(200, { 'X-Accel-Redirect': files[next++ % files.length], 'Content-Length': 0 }).end();
}).listen(Number(port), '127.0.0.1');

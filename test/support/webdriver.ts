// Firefox and WebKit as the system has them. Playwright drives only its own builds of these, and the usual
// WebDriver libraries bring programs that download browsers, so this speaks the few commands that tests need.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './files.js';
import { fromCondaForge, onPath } from './servers/install.js';
import { answersOk, freePort } from './servers/ports.js';
import { debianProgram, need } from './servers/programs.js';
import { startServer } from './servers/server.js';
import { until } from './wait.js';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';
export const KEYS = { right: '\uE014' };

const FIREFOX = debianProgram('firefox-esr');
const GECKODRIVER = need('geckodriver', 'Put geckodriver or micromamba on PATH.', () => {
  const found = onPath('geckodriver') ?? fromCondaForge('geckodriver', 'geckodriver');
  if (!found) throw new Error('it is not installed');
  return found;
});
const WEBKIT_DRIVER = debianProgram('WebKitWebDriver', 'webkit2gtk-driver');
const XVFB = debianProgram('xvfb-run', 'xvfb xauth');
/** WebKitGTK plays H.264 through this. */
const LIBAV = debianProgram(
  `/usr/lib/${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-linux-gnu/gstreamer-1.0/libgstlibav.so`,
  'gstreamer1.0-libav',
);

export const ENGINES = {
  Firefox: {
    needs: [FIREFOX, GECKODRIVER],
    savesDownloads: true,
    command: (port) => [GECKODRIVER.path(), '--host=127.0.0.1', `--port=${port}`, '--websocket-port=0'],
    capabilities: (downloads) => ({
      'moz:firefoxOptions': {
        binary: FIREFOX.path(),
        args: ['-headless'],
        prefs: { 'browser.download.folderList': 2, 'browser.download.dir': downloads },
      },
    }),
  },
  WebKit: {
    needs: [WEBKIT_DRIVER, XVFB, LIBAV],
    // It asks where to, in a dialog that WebDriver cannot answer.
    savesDownloads: false,
    command: (port) => [
      ...[XVFB.path(), '--auto-servernum', '--server-args=-screen 0 1400x1100x24 -nolisten tcp'],
      ...[WEBKIT_DRIVER.path(), '--host=127.0.0.1', `--port=${port}`],
    ],
    capabilities: () => ({}),
  },
};

function pageOf(send) {
  const run = (script, ...args) =>
    send('POST', '/execute/sync', { script: `return (${script})(...arguments)`, args });
  const waitFor = (what, script, ...args) => until(what, () => run(script, ...args));

  /** The first element that matches, is shown and holds this text. */
  async function find(selector, text = '') {
    const shown = (css, words) =>
      Array.from(document.querySelectorAll(css)).find(
        (element) => element.getClientRects().length > 0 && element.textContent.includes(words),
      );
    return `/element/${(await waitFor(`${selector} ${text}`, shown, selector, text))[ELEMENT]}`;
  }

  return {
    /** Runs a function in the page. `waitFor` does so until it gives something truthy. */
    run,
    waitFor,
    find,
    goto: (url) => send('POST', '/url', { url }),
    url: () => send('GET', '/url'),
    reload: () => send('POST', '/refresh', {}),
    back: () => send('POST', '/back', {}),
    clearCookies: () => send('DELETE', '/cookie'),
    resize: (width, height) => send('POST', '/window/rect', { width, height }),
    click: async (selector, text) => send('POST', `${await find(selector, text)}/click`, {}),
    type: async (selector, text) => send('POST', `${await find(selector)}/value`, { text }),
    press(value) {
      const actions = ['keyDown', 'keyUp'].map((type) => ({ type, value }));
      return send('POST', '/actions', { actions: [{ type: 'key', id: 'keys', actions }] });
    },
    /** Saves a picture in the folder that TEST_SCREENSHOTS names, if it is set. */
    async screenshot(name) {
      const folder = process.env.TEST_SCREENSHOTS;
      if (!folder) return;
      // WebKit would give the frame before.
      await run(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, `${name}.png`), await send('GET', '/screenshot'), 'base64');
    },
  };
}

/** Starts one of `ENGINES` with a home folder of its own, and gives its one page. */
export async function startEngine({ command, capabilities }) {
  const [port, folder] = [await freePort(), temporaryFolder()];
  const base = `http://127.0.0.1:${port}`;
  const [program, ...args] = command(port);
  const env = { HOME: folder, TMPDIR: folder, LANG: 'C.UTF-8' };
  const ready = () => answersOk(`${base}/status`);
  const driver = await startServer({ command: program, args, env, folder, ready });

  async function send(method, path, body) {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(base + path, { method, headers, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${method} ${path}: ${value.error}: ${value.message}`);
    return value;
  }

  try {
    const downloads = join(folder, 'Downloads');
    mkdirSync(downloads);
    const alwaysMatch = { ...capabilities(downloads), unhandledPromptBehavior: 'accept' };
    const { sessionId } = await send('POST', '/session', { capabilities: { alwaysMatch } });
    const page = pageOf((method, path, body) => send(method, `/session/${sessionId}${path}`, body));
    return { page, downloads, stop: () => driver.stop() };
  } catch (cause) {
    await driver.stop();
    throw new Error(`The browser did not start:\n${driver.logs()}`, { cause });
  }
}

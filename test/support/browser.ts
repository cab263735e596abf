import { AxeBuilder } from '@axe-core/playwright';
import { chromium } from 'playwright-core';
import { describeWith } from './servers/describe-with.js';
import { debianProgram } from './servers/programs.js';

export const CHROMIUM = debianProgram('chromium');

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const SCREENS = {
  phone: { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true },
  desktop: { viewport: { width: 1440, height: 900 } },
};

export function describeWithBrowser(name, body) {
  describeWith([CHROMIUM], name, body);
}

/** Starts Chromium. Call `closePages` after each test: it fails on any script error or CSP violation. */
export async function startBrowser() {
  const browser = await chromium.launch({ executablePath: CHROMIUM.path(), args: FLAGS });
  const problems = [];
  return {
    /**
     * A page in a new context. `screen` is `phone` or `desktop`, and `as` a visitor of visitor.ts, whose cookies it
     * takes. Other options are Playwright's: `colorScheme`, `locale`, `javaScriptEnabled`.
     */
    async open(url, { screen = 'desktop', as = undefined, ...options } = {}) {
      const context = await browser.newContext({ ...SCREENS[screen], locale: 'en-GB', ...options });
      context.setDefaultTimeout(60_000);
      context.on('weberror', (error) => problems.push(String(error.error())));
      context.on('console', (message) => {
        // Tests ask for refusals on purpose, and check statuses themselves.
        if (message.type() === 'error' && !message.text().startsWith('Failed to load resource')) {
          problems.push(message.text());
        }
      });
      const { origin } = new URL(url);
      await context.addCookies(
        Array.from(as?.cookies ?? [], ([name, value]) => ({ name, value, url: origin })),
      );
      const page = await context.newPage();
      await page.goto(url);
      return page;
    },
    async closePages() {
      await Promise.all(browser.contexts().map((context) => context.close()));
      const found = problems.splice(0);
      if (found.length > 0) throw new Error(`The browser reported:\n${found.join('\n')}`);
    },
    stop: () => browser.close(),
  };
}

/** What axe finds against WCAG 2.2 AA, a line for each element. */
export async function axeViolations(page) {
  const { violations } = await new AxeBuilder({ page })
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'])
    .setLegacyMode()
    .analyze();
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
}

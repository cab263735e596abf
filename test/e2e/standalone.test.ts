import { startStandalone } from '../support/standalone.js';
import { loadSuites } from './all-suites.js';

let gallery;
beforeAll(async () => (gallery = await startStandalone()));
afterAll(() => gallery?.stop());

describe.each(await loadSuites())('%s', (_name, suite) => {
  suite(() => gallery);
});

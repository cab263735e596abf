import { addressSetting, SERVICE_NEEDS } from '../../services/cli/service-settings.js';
import { allSettings, doctorSettings, processSettings } from '../../services/cli/settings.js';
import { loadSettings } from '../../services/platform/settings/load.js';

/** Reads variables as a service does. It throws on one that is wrong, missing or unknown, or is another's secret. */
export function settingsOfService(name, env) {
  const { reads, requires, calls } = SERVICE_NEEDS[name];
  const group = { ...reads, ...processSettings, ...doctorSettings };
  const needless = Object.keys(env).filter((variable) => allSettings[variable]?.secret && !group[variable]);
  if (needless.length > 0) throw new Error(`${name} has no use for ${needless}`);
  return loadSettings(group, env, {
    known: Object.keys(allSettings),
    required: ['GALLERY_INTERNAL_TOKEN', ...requires, ...calls.map(addressSetting)],
    warn(sentence) {
      throw new Error(sentence);
    },
  });
}

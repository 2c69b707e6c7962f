import type { HandlersOf } from '../../api/operations/index.ts';
import { type ConsoleView, DEFAULT_VIEW } from '../../api/records/console-view.ts';
import { ColabError } from '../../lib/errors.ts';
import { loadTheme } from '../../settings/files/theme-files.ts';
import type { LiveSettings } from '../../settings/live.ts';
import { SETTINGS_FILE } from '../../settings/paths.ts';
import { saveAppSetting } from '../../settings/save.ts';
import { recordTrust } from '../../settings/trust/records.ts';
import type { UserFiles } from '../../settings/user-files.ts';
import type { Store } from '../store/store.ts';

interface Services {
  root: string;
  store: Store;
  settings: LiveSettings;
  userFiles: UserFiles;
}

export function settingsHandlers({ root, store, settings, userFiles }: Services): HandlersOf<'settings' | 'view'> {
  const reload = (): void => {
    settings.reload();
    store.emit('settings.changed', {});
  };
  return {
    'settings.get': (input) => {
      if (input.reload) settings.reload(input.reload.env);
      const { theme, ownTheme, prefixKey, mouse, keys, warnings, untrusted } = settings.current;
      return { theme, ownTheme, prefixKey, mouse, keys, warnings, untrusted: untrusted ?? null };
    },
    'settings.setTheme': ({ theme }) => {
      const [problem] = loadTheme(theme, root, process.env).problems;
      if (problem) throw new ColabError(problem);
      userFiles.restoreIfMissing(SETTINGS_FILE);
      saveAppSetting(userFiles.folderOf(SETTINGS_FILE), 'theme', theme);
      reload();
    },
    'settings.trust': ({ digest, origin }) => {
      const pending = settings.reload(origin.env).untrusted;
      if (pending && pending.digest !== digest) {
        throw new ColabError('The settings changed after you read them. Run "colab trust --show" to see them again.');
      }
      recordTrust(root, digest, origin.env);
      reload();
    },
    'view.load': () => ({ ...DEFAULT_VIEW, ...store.recall<ConsoleView>('view') }),
    'view.save': ({ view }) => store.remember('view', view),
  };
}

import { createRequire } from 'node:module';
import { ColabError, messageOf } from '../errors.ts';

const load = createRequire(import.meta.url);

/**
 * Loads a native module and passes it to `use`. If the module's build is broken, throws a short error that says how to
 * fix it.
 */
export function withNativeModule<Module, Result>(
  name: 'better-sqlite3' | 'node-pty',
  use: (module: Module) => Result,
): Result {
  try {
    return use(load(name));
  } catch (error) {
    const cause = messageOf(error);
    if (/posix_spawnp/.test(cause)) {
      throw new ColabError(`node-pty's spawn-helper cannot run. Run "chmod +x" on it, under ${load.resolve(name)}.`);
    }
    if (!/bindings file|NODE_MODULE_VERSION|Cannot find module|native module|\.node\b/.test(cause)) throw error;
    throw new ColabError(
      `${name} is not built for Node ${process.versions.node}. Run "npm rebuild ${name}" where colab is installed, or install colab again.`,
    );
  }
}

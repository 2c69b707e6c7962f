import { realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { ColabError } from '../../lib/errors.ts';
import { envWithoutGitVariables, execGitSync } from '../../lib/system/git.ts';
import { fileSizeOf } from './inspect.ts';

/** Throws if git tracks the store, since a cloned repository could then bring its own queued work and schedules. */
export function assertUntracked(file: string): void {
  if (fileSizeOf(file) === 0) return;
  // git is asked in the file's real folder, so that a committed link or a submodule cannot hide a tracked store.
  const real = realpathSync(file);
  const names = ['', '-wal'].map((suffix) => `:(icase,literal)${basename(real)}${suffix}`);
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '--', ...names];
  const { stdout } = execGitSync(dirname(real), args, { env: envWithoutGitVariables() });
  if (!stdout) return;
  throw new ColabError(
    'git tracks the store, so it may hold work that someone else queued. Remove it with "git rm -r .collab/session"; add --cached only if it is your own.',
  );
}

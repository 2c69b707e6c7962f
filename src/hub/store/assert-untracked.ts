import { realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { ColabError } from '../../lib/errors.ts';
import { envWithoutGitVariables, execGitSync } from '../../lib/system/git.ts';
import { bytesOf } from './inspect.ts';

/** A cloned repository could otherwise bring its own queued work and schedules. */
export function assertUntracked(file: string): void {
  if (bytesOf(file) === 0) return;
  // Asked from where the file really is, git sees through a committed link or a submodule.
  const real = realpathSync(file);
  const names = ['', '-wal'].map((suffix) => `:(icase,literal)${basename(real)}${suffix}`);
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '--', ...names];
  const { stdout } = execGitSync(dirname(real), args, { env: envWithoutGitVariables() });
  if (!stdout) return;
  throw new ColabError(
    'git tracks the store, so it may hold work that someone else queued. Remove it with "git rm -r .collab/session"; add --cached only if it is your own.',
  );
}

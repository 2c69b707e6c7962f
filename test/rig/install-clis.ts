import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { TESTED_CLIS } from '../../src/hub/health/tested-clis.ts';

const PINNED = TESTED_CLIS.map(({ npmPackage, version }) => `${npmPackage}@${version}`);

const FOLDER = join(
  process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
  'colab-test',
  `clis-${createHash('sha256').update(PINNED.join()).digest('hex').slice(0, 12)}`,
);

export const CLI_BIN = join(FOLDER, 'node_modules', '.bin');

/** Installs the pinned agent CLIs once. The folder appears only when it is complete. */
export default async function installClis() {
  if (existsSync(FOLDER)) return;
  console.log(`Installing ${PINNED.join(', ')} into ${FOLDER} (about 1.2 GB, once)`);
  mkdirSync(dirname(FOLDER), { recursive: true });
  const draft = mkdtempSync(`${FOLDER}-`);
  try {
    await execa('npm', ['install', '--prefix', draft, '--ignore-scripts', '--no-audit', '--no-fund', ...PINNED]);
    // The only install script that is needed: it puts Claude Code's binary in place.
    await execa(process.execPath, [join(draft, 'node_modules/@anthropic-ai/claude-code/install.cjs')], {
      env: { PATH: process.env.PATH, HOME: draft },
      extendEnv: false,
    });
    // OpenCode's install script only chooses its binary, which this link does instead.
    const opencode = join(draft, 'node_modules/.bin/opencode');
    rmSync(opencode);
    symlinkSync(`../opencode-${process.platform}-${process.arch}/bin/opencode`, opencode);
    if (!existsSync(FOLDER)) renameSync(draft, FOLDER);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

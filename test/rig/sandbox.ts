import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { execa, execaSync } from 'execa';
import { endProcessTree } from '../../src/lib/system/processes.ts';
import { shellQuote } from '../../src/lib/system/programs.ts';
import { PROJECT, toolsFolder } from './tools.ts';

export const DIST = process.env.COLAB_TEST_DIST ?? join(PROJECT, 'dist');
export const COLAB = join(DIST, 'colab.js');

const OVER_ETC = ['-rm', 'sh', '-c', 'mount -t overlay overlay -o "lowerdir=$0:/etc" /etc && exec "$@"'];

/** Whether this machine lets a process have an /etc of its own. */
export function canOverlayEtc() {
  return !execaSync('unshare', [...OVER_ETC, join(PROJECT, 'docs'), 'true'], { reject: false }).failed;
}

export interface SandboxOptions {
  /** Names for scripted agents, which stand in for Claude Code. */
  agents?: string[];
  /** Added to the user's settings file, which needs no trust. */
  settings?: string;
  /** `empty` is a repository with no commit; `none` is a plain folder. */
  git?: 'committed' | 'empty' | 'none';
  folderName?: string;
  env?: Record<string, string>;
}

/** A throwaway home and repository, with an environment built from nothing. */
export class Sandbox {
  readonly base = realpathSync(mkdtempSync(join(tmpdir(), 'colab-')));
  readonly home = join(this.base, 'home');
  readonly bin = join(this.base, 'bin');
  readonly remote = join(this.base, 'origin.git');
  repo: string;
  readonly env: Record<string, string>;
  /** The colab program that subcommands run. */
  program = COLAB;

  constructor({ agents = [], settings = '', git = 'committed', folderName = 'repo', env }: SandboxOptions = {}) {
    this.repo = join(this.base, folderName);
    this.env = {
      PATH: `${this.bin}:${toolsFolder()}`,
      HOME: this.home,
      TMPDIR: join(this.base, 'tmp'),
      XDG_RUNTIME_DIR: join(this.base, 'run'),
      TERM: 'xterm-256color',
      COLORTERM: 'truecolor',
      LANG: 'C.UTF-8',
      SHELL: '/bin/sh',
      GIT_CONFIG_NOSYSTEM: '1',
      ...env,
    };
    for (const name of ['home', 'bin', 'tmp', 'run', folderName]) mkdirSync(join(this.base, name), { mode: 0o700 });
    this.write(join(this.home, '.gitconfig'), '[user]\nname = Test\nemail = test@example.invalid\n');
    const tables = agents.map((name) => `[agents.${name}]\nruntime = "claude"\n`);
    this.write(join(this.home, '.config/colab/settings.toml'), [settings, ...tables].join('\n'));
    this.addProgram('colab', [process.execPath, COLAB]);
    if (agents.length > 0) this.addProgram('claude', [process.execPath, join(DIST, 'scripted-agent.js')]);
    if (git !== 'none') this.#createRepository(git === 'committed');
  }

  addProgram(name: string, words: string[]) {
    writeFileSync(join(this.bin, name), `#!/bin/sh\nexec ${words.map(shellQuote).join(' ')} "$@"\n`, { mode: 0o755 });
  }

  path(path: string) {
    return resolve(this.repo, path);
  }

  write(path: string, content: string | Buffer) {
    mkdirSync(dirname(this.path(path)), { recursive: true });
    writeFileSync(this.path(path), content);
  }

  /** Undefined for a file that is not there. */
  read(path: string) {
    return existsSync(this.path(path)) ? readFileSync(this.path(path), 'utf8') : undefined;
  }

  git(...args: string[]) {
    return execaSync('git', args, { cwd: this.repo, env: this.env, extendEnv: false }).stdout;
  }

  remoteBranches() {
    return this.git('--git-dir', this.remote, 'branch', '--format=%(refname:short)').split('\n').filter(Boolean);
  }

  /** Runs a subcommand, whatever its exit code. */
  attempt(args: string[], options: { cwd?: string; input?: string | Buffer; env?: Record<string, string> } = {}) {
    const { cwd = '.', input = '', env } = options;
    const settings = { cwd: this.path(cwd), input, env: { ...this.env, ...env }, extendEnv: false, reject: false };
    return execa(process.execPath, [this.program, ...args], settings);
  }

  /** Runs a subcommand with these files added to /etc. Only it sees them, and any hub and agents that it starts. */
  runWithEtc(files: Record<string, string>, ...args: string[]) {
    const etc = join(this.base, 'etc');
    for (const [path, content] of Object.entries(files)) this.write(join(etc, path), content);
    const command = [...OVER_ETC, etc, process.execPath, this.program, ...args];
    return execa('unshare', command, { cwd: this.repo, env: this.env, extendEnv: false });
  }

  /** Runs a subcommand that must succeed, and returns what it printed. */
  async run(...args: string[]) {
    const { exitCode, stdout, stderr } = await this.attempt(args);
    if (exitCode !== 0) throw new Error(`colab ${args.join(' ')} exited with ${exitCode}: ${stderr}`);
    return stdout;
  }

  async json(subcommand: string, ...args: string[]) {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    return JSON.parse(await this.run(subcommand, ...args.toSpliced(end, 0, '--json')));
  }

  /** Each agent's state, by name. */
  async states() {
    const { agents } = await this.json('status');
    return Object.fromEntries(agents.map(({ name, state }) => [name, state]));
  }

  async close() {
    await this.attempt(['down']);
    // A console that a shell started may still be saving its code cache here.
    await endProcessTree(undefined, `HOME=${this.home}`);
    rmSync(this.base, { recursive: true, force: true, maxRetries: 3 });
  }

  #createRepository(withCommit: boolean) {
    this.git('init', '-q', '--bare', this.remote);
    this.git('init', '-q', '-b', 'main');
    this.git('remote', 'add', 'origin', this.remote);
    if (!withCommit) return;
    this.write('README.md', '# Sample\n');
    this.write('src/add.js', 'export const add = (a, b) => a + b;\n');
    this.git('add', '.');
    this.git('commit', '-qm', 'Start');
  }
}

import {
  fd,
  find,
  type Launch,
  type Launcher,
  parallel,
  python,
  SHELLS,
  scriptFile,
  scriptFromInput,
  shell,
  xargs,
} from './launchers.ts';
import type { SimpleCommand } from './model.ts';
import { byName, hasOption, optionValues, parseArguments } from './options.ts';
import { powerShell } from './powershell/launcher.ts';
import { splitAtSubcommand, takesSubcommand } from './program-syntax.ts';
import { joinWords, UNKNOWN, type Word, word } from './word.ts';

/** A program that runs its operands as a command. Lists of options have spaces between the names. */
interface Wrapper {
  /** Options that take a value, besides `chdir` and `script`. */
  valued?: string;
  /** Options whose value is the directory to run in. */
  chdir?: string;
  /** Options whose value is shell text. */
  script?: string;
  /** Options with which it runs nothing. */
  inert?: string;
  /** Options with which it starts a shell that reads its input. */
  login?: string;
  /** How many operands of its own come before the command. */
  skip?: number;
  /** It joins the operands and hands them to a shell. */
  joins?: boolean;
  /** The command is named by its package, perhaps with a version. */
  packaged?: boolean;
}

const NODE_RUNNER = { valued: '-p -w --package --workspace --registry --cache --prefix', packaged: true };
const UV_OPTIONS =
  '-p -w --python --with --with-editable --with-requirements --from --extra --group --only-group --no-group ' +
  '--package --project --env-file --index --index-url --default-index';

const WRAPPERS = byName<Wrapper | Launcher>({
  [SHELLS]: shell,
  'pwsh|powershell': powerShell,
  'source|.': scriptFile,
  'python|pypy|py': python,
  'fd|fdfind': fd,
  xargs,
  parallel,
  find,
  eval: { joins: true },
  trap: (args) => parseArguments(args, { ordered: true }).operands.slice(0, 1).map(asScript),
  alias: (args) =>
    args.flatMap(({ text }) => (text.includes('=') ? [asScript(word(text.replace(/^[^=]*=/, '')))] : [])),
  'su|runuser|script|git rebase': (args) =>
    optionValues(parseArguments(args, { valued: '-c -x --command --exec' }), '-c -x --command --exec').map(asScript),
  concurrently: (args) =>
    parseArguments(args, { valued: '-n -c -p --names --prefix --prefix-colors' }).operands.map(({ text }) =>
      asScript(word(text.replace(/^(npm|pnpm|yarn|bun):/, '$1 run '))),
    ),
  ssh,
  env: { valued: '-u -P -a --unset --argv0', chdir: '-C --chdir', script: '-S --split-string' },
  'sudo|doas|pkexec|run0|sudo-rs': {
    valued: '-u -g -h -p -r -t -C -R -T -U --user --group --host --prompt --role --type',
    chdir: '-D --chdir',
    inert: '-l -v -e --list --validate --edit',
    login: '-s -i --shell --login',
  },
  'timeout|gtimeout': { valued: '-s -k --signal --kill-after', skip: 1 },
  'nice|ionice': { valued: '-n -c --adjustment --class --classdata' },
  time: { valued: '-f -o --format --output' },
  command: { inert: '-v -V' },
  exec: { valued: '-a' },
  stdbuf: { valued: '-i -o -e --input --output --error' },
  'builtin|nohup|setsid|busybox|unbuffer|chronic|noglob|corepack|cross-env|fakeroot|microk8s': {},
  'nvm exec|fnm exec|volta run|asdf exec|pyenv exec|rbenv exec|nodenv exec': (args) => {
    const { operands } = parseArguments(args, { valued: '--using --node --npm --yarn', ordered: true });
    const versioned = /^(v?\d|lts\b|(node|stable|default|system)$|\ufffc$)/.test(operands[0]?.text ?? '');
    return [{ argv: operands.slice(versioned && operands.length > 1 ? 1 : 0) }].filter(({ argv }) => argv.length > 0);
  },
  'rustup run|aws-vault exec|gosu|su-exec': { skip: 1 },
  'op run|doppler run|infisical run|dotenvx run|pixi run|rye run|devbox run|lerna exec': {
    valued: '-p -c -e -f --project --config --env --env-file --scope',
  },
  'nix-shell': (args) =>
    optionValues(parseArguments(args, { valued: '--run --command' }), '--run --command').map(asScript),
  'cross-env-shell': { joins: true },
  sshpass: { valued: '-p -f -d' },
  'shx|proxychains|torsocks|winpty|arch|xcrun|systemd-run': {},
  caffeinate: { valued: '-t -w' },
  'taskset|chrt|chroot|direnv exec': { skip: 1 },
  flock: { valued: '-w -E --timeout', script: '-c --command', skip: 1 },
  'strace|ltrace': { valued: '-e -o -p -s -u -E -P' },
  'xvfb-run': { valued: '-e -f -n -p -s --server-num --server-args' },
  dotenv: { valued: '-e -v -f' },
  watch: { valued: '-n -q --interval --equexit', joins: true },
  'npx|npm exec|npm x': { ...NODE_RUNNER, script: '-c --call' },
  'pnpx|bunx|bun x|pnpm dlx|pnpm exec|yarn dlx|yarn exec': NODE_RUNNER,
  'uv run|uvx|uv tool run|pipx run': { valued: `${UV_OPTIONS} --spec`, chdir: '--directory', packaged: true },
  'poetry run|pdm run|hatch run|pipenv run|bundle exec|git bisect run': {},
  'conda run|mamba run': { valued: '-n -p --name --prefix', chdir: '--cwd' },
  'mise exec|mise x': (args) => {
    const divider = args.findIndex(({ text }) => text === '--');
    return divider < 0 ? [] : [{ argv: args.slice(divider + 1) }];
  },
  // These run an installed program when no script has its name.
  'pnpm rimraf|yarn rimraf|bun rimraf': (args) => [{ argv: [word('rimraf'), ...args] }],
  'yarn workspace': (args) => [{ argv: [word('yarn'), word(`--filter=${args[0]?.text}`), ...args.slice(1)] }],
  'yarn workspaces foreach': (args) => {
    const { operands } = parseArguments(args, { valued: '-j --jobs --from --include --exclude', ordered: true });
    return [{ argv: [word('yarn'), word('--recursive'), ...operands] }];
  },
  'git submodule foreach': { joins: true },
});

/** What a command starts in its turn. */
export function launchesOf(command: SimpleCommand): Launch[] {
  const args = command.argv.slice(1);
  if (!takesSubcommand(command.program)) return launch(WRAPPERS.get(command.program), args, command);
  const global = splitAtSubcommand(command.program, args);
  const [first, second] = global.operands;
  const short = WRAPPERS.get(`${command.program} ${first?.text}`);
  const wrapper = short ?? WRAPPERS.get(`${command.program} ${first?.text} ${second?.text}`);
  const cwd = optionValues(global, '-C --dir --cwd --directory').at(-1)?.text;
  return launch(wrapper, global.operands.slice(short ? 1 : 2), command).map((each) => ({
    ...each,
    cwd: each.cwd ?? cwd,
  }));
}

function launch(wrapper: Wrapper | Launcher | undefined, args: Word[], command: SimpleCommand): Launch[] {
  if (!wrapper) return [];
  if (typeof wrapper === 'function') return wrapper(args, command);
  const syntax = { valued: [wrapper.valued, wrapper.chdir, wrapper.script].join(' '), ordered: true };
  const before = parseArguments(args, syntax);
  const after = parseArguments(before.operands.slice(wrapper.skip ?? 0), syntax);
  const parsed = { options: [...before.options, ...after.options], operands: after.operands };
  if (hasOption(parsed, `${wrapper.inert} --help --version`)) return [];
  const cwd = optionValues(parsed, wrapper.chdir).at(-1)?.text;
  const scripts = optionValues(parsed, wrapper.script);
  if (scripts.length > 0 || wrapper.joins) return [{ ...asScript(joinWords([...scripts, ...parsed.operands])), cwd }];
  const start = parsed.operands.findIndex(({ text }) => !/^(\w+=|-$)/.test(text));
  const [program, ...rest] = start < 0 ? [] : parsed.operands.slice(start);
  if (!program) return wrapper.login && hasOption(parsed, wrapper.login) ? scriptFromInput([], command) : [];
  const name = wrapper.packaged ? word(program.text.replace(/(?<=.)(@|==)[^/]*$/, ''), program.glob) : program;
  return [{ argv: [name, ...rest], cwd, environment: parsed.operands.slice(0, start) }];
}

function ssh(args: Word[], command: SimpleCommand): Launch[] {
  const syntax = { valued: '-b -B -c -D -e -E -F -i -I -J -l -L -m -o -O -p -Q -R -S -w -W', ordered: true };
  const { operands } = parseArguments(parseArguments(args, syntax).operands.slice(1), syntax);
  const launches = operands.length > 0 ? [asScript(joinWords(operands))] : scriptFromInput([], command);
  return launches.map((each) => ({ ...each, cwd: UNKNOWN }));
}

function asScript(script: Word): Launch {
  return { script, argv: [] };
}

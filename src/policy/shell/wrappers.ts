import {
  type Launch,
  type Launcher,
  launchesOfFd,
  launchesOfFind,
  launchesOfParallel,
  launchesOfPython,
  launchesOfScriptFile,
  launchesOfShell,
  launchesOfStdinScript,
  launchesOfXargs,
  SHELLS,
} from './launchers.ts';
import type { SimpleCommand } from './model.ts';
import { hasOption, optionValues, parseArguments, tableByNames } from './options.ts';
import { launchesOfPowerShell } from './powershell/launcher.ts';
import { splitAtSubcommand, takesSubcommand } from './program-syntax.ts';
import { joinWords, UNKNOWN, type Word, word } from './word.ts';

/** A program that runs its operands as a command. Lists of options have spaces between the names. */
interface Wrapper {
  /** Options that take a value, besides `folderOptions` and `scriptOptions`. */
  valueOptions?: string;
  /** Options whose value is the directory to run in. */
  folderOptions?: string;
  /** Options whose value is shell text. */
  scriptOptions?: string;
  /** Options with which the wrapper runs nothing. */
  runsNothingOptions?: string;
  /** Options with which the wrapper starts a shell that reads standard input. */
  loginOptions?: string;
  /** How many of the wrapper's own operands come before the command. */
  ownOperands?: number;
  /** The wrapper joins its operands and hands them to a shell. */
  joinsIntoScript?: boolean;
  /** The command is named by its package, perhaps with a version. */
  takesPackageName?: boolean;
}

const NODE_RUNNER = { valueOptions: '-p -w --package --workspace --registry --cache --prefix', takesPackageName: true };
const UV_OPTIONS =
  '-p -w --python --with --with-editable --with-requirements --from --extra --group --only-group --no-group ' +
  '--package --project --env-file --index --index-url --default-index';

const WRAPPERS = tableByNames<Wrapper | Launcher>({
  [SHELLS]: launchesOfShell,
  'pwsh|powershell': launchesOfPowerShell,
  'source|.': launchesOfScriptFile,
  'python|pypy|py': launchesOfPython,
  'fd|fdfind': launchesOfFd,
  xargs: launchesOfXargs,
  parallel: launchesOfParallel,
  find: launchesOfFind,
  eval: { joinsIntoScript: true },
  trap: (args) => parseArguments(args, { stopsAtOperand: true }).operands.slice(0, 1).map(asScript),
  alias: (args) =>
    args.flatMap(({ text }) => (text.includes('=') ? [asScript(word(text.replace(/^[^=]*=/, '')))] : [])),
  'su|runuser|script|git rebase': (args) =>
    optionValues(parseArguments(args, { valueOptions: '-c -x --command --exec' }), '-c -x --command --exec').map(
      asScript,
    ),
  concurrently: (args) =>
    parseArguments(args, { valueOptions: '-n -c -p --names --prefix --prefix-colors' }).operands.map(({ text }) =>
      asScript(word(text.replace(/^(npm|pnpm|yarn|bun):/, '$1 run '))),
    ),
  ssh: launchesOfSsh,
  env: { valueOptions: '-u -P -a --unset --argv0', folderOptions: '-C --chdir', scriptOptions: '-S --split-string' },
  'sudo|doas|pkexec|run0|sudo-rs': {
    valueOptions: '-u -g -h -p -r -t -C -R -T -U --user --group --host --prompt --role --type',
    folderOptions: '-D --chdir',
    runsNothingOptions: '-l -v -e --list --validate --edit',
    loginOptions: '-s -i --shell --login',
  },
  'timeout|gtimeout': { valueOptions: '-s -k --signal --kill-after', ownOperands: 1 },
  'nice|ionice': { valueOptions: '-n -c --adjustment --class --classdata' },
  time: { valueOptions: '-f -o --format --output' },
  command: { runsNothingOptions: '-v -V' },
  exec: { valueOptions: '-a' },
  stdbuf: { valueOptions: '-i -o -e --input --output --error' },
  'builtin|nohup|setsid|busybox|unbuffer|chronic|noglob|corepack|cross-env|fakeroot|microk8s': {},
  'nvm exec|fnm exec|volta run|asdf exec|pyenv exec|rbenv exec|nodenv exec': (args) => {
    const { operands } = parseArguments(args, { valueOptions: '--using --node --npm --yarn', stopsAtOperand: true });
    const versioned = /^(v?\d|lts\b|(node|stable|default|system)$|\ufffc$)/.test(operands[0]?.text ?? '');
    return [{ argv: operands.slice(versioned && operands.length > 1 ? 1 : 0) }].filter(({ argv }) => argv.length > 0);
  },
  'rustup run|aws-vault exec|gosu|su-exec': { ownOperands: 1 },
  'op run|doppler run|infisical run|dotenvx run|pixi run|rye run|devbox run|lerna exec': {
    valueOptions: '-p -c -e -f --project --config --env --env-file --scope',
  },
  'nix-shell': (args) =>
    optionValues(parseArguments(args, { valueOptions: '--run --command' }), '--run --command').map(asScript),
  'cross-env-shell': { joinsIntoScript: true },
  sshpass: { valueOptions: '-p -f -d' },
  'shx|proxychains|torsocks|winpty|arch|xcrun|systemd-run': {},
  caffeinate: { valueOptions: '-t -w' },
  'taskset|chrt|chroot|direnv exec': { ownOperands: 1 },
  flock: { valueOptions: '-w -E --timeout', scriptOptions: '-c --command', ownOperands: 1 },
  'strace|ltrace': { valueOptions: '-e -o -p -s -u -E -P' },
  'xvfb-run': { valueOptions: '-e -f -n -p -s --server-num --server-args' },
  dotenv: { valueOptions: '-e -v -f' },
  watch: { valueOptions: '-n -q --interval --equexit', joinsIntoScript: true },
  'npx|npm exec|npm x': { ...NODE_RUNNER, scriptOptions: '-c --call' },
  'pnpx|bunx|bun x|pnpm dlx|pnpm exec|yarn dlx|yarn exec': NODE_RUNNER,
  'uv run|uvx|uv tool run|pipx run': {
    valueOptions: `${UV_OPTIONS} --spec`,
    folderOptions: '--directory',
    takesPackageName: true,
  },
  'poetry run|pdm run|hatch run|pipenv run|bundle exec|git bisect run': {},
  'conda run|mamba run': { valueOptions: '-n -p --name --prefix', folderOptions: '--cwd' },
  'mise exec|mise x': (args) => {
    const divider = args.findIndex(({ text }) => text === '--');
    return divider < 0 ? [] : [{ argv: args.slice(divider + 1) }];
  },
  // These package managers run an installed program if no script has its name.
  'pnpm rimraf|yarn rimraf|bun rimraf': (args) => [{ argv: [word('rimraf'), ...args] }],
  'yarn workspace': (args) => [{ argv: [word('yarn'), word(`--filter=${args[0]?.text}`), ...args.slice(1)] }],
  'yarn workspaces foreach': (args) => {
    const { operands } = parseArguments(args, {
      valueOptions: '-j --jobs --from --include --exclude',
      stopsAtOperand: true,
    });
    return [{ argv: [word('yarn'), word('--recursive'), ...operands] }];
  },
  'git submodule foreach': { joinsIntoScript: true },
});

/** What a command runs if it is a wrapper, such as `sudo`, `xargs` or `sh -c`. */
export function launchesOf(command: SimpleCommand): Launch[] {
  const args = command.argv.slice(1);
  if (!takesSubcommand(command.program)) return launchesOfWrapper(WRAPPERS.get(command.program), args, command);
  const global = splitAtSubcommand(command.program, args);
  const [first, second] = global.operands;
  const short = WRAPPERS.get(`${command.program} ${first?.text}`);
  const wrapper = short ?? WRAPPERS.get(`${command.program} ${first?.text} ${second?.text}`);
  const cwd = optionValues(global, '-C --dir --cwd --directory').at(-1)?.text;
  return launchesOfWrapper(wrapper, global.operands.slice(short ? 1 : 2), command).map((each) => ({
    ...each,
    cwd: each.cwd ?? cwd,
  }));
}

function launchesOfWrapper(wrapper: Wrapper | Launcher | undefined, args: Word[], command: SimpleCommand): Launch[] {
  if (!wrapper) return [];
  if (typeof wrapper === 'function') return wrapper(args, command);
  const syntax = {
    valueOptions: [wrapper.valueOptions, wrapper.folderOptions, wrapper.scriptOptions].join(' '),
    stopsAtOperand: true,
  };
  const before = parseArguments(args, syntax);
  const after = parseArguments(before.operands.slice(wrapper.ownOperands ?? 0), syntax);
  const parsed = { options: [...before.options, ...after.options], operands: after.operands };
  if (hasOption(parsed, `${wrapper.runsNothingOptions} --help --version`)) return [];
  const cwd = optionValues(parsed, wrapper.folderOptions).at(-1)?.text;
  const scripts = optionValues(parsed, wrapper.scriptOptions);
  if (scripts.length > 0 || wrapper.joinsIntoScript)
    return [{ ...asScript(joinWords([...scripts, ...parsed.operands])), cwd }];
  const start = parsed.operands.findIndex(({ text }) => !/^(\w+=|-$)/.test(text));
  const [program, ...rest] = start < 0 ? [] : parsed.operands.slice(start);
  if (!program)
    return wrapper.loginOptions && hasOption(parsed, wrapper.loginOptions) ? launchesOfStdinScript([], command) : [];
  const name = wrapper.takesPackageName ? word(program.text.replace(/(?<=.)(@|==)[^/]*$/, ''), program.glob) : program;
  return [{ argv: [name, ...rest], cwd, environment: parsed.operands.slice(0, start) }];
}

function launchesOfSsh(args: Word[], command: SimpleCommand): Launch[] {
  const syntax = {
    valueOptions: '-b -B -c -D -e -E -F -i -I -J -l -L -m -o -O -p -Q -R -S -w -W',
    stopsAtOperand: true,
  };
  const { operands } = parseArguments(parseArguments(args, syntax).operands.slice(1), syntax);
  const launches = operands.length > 0 ? [asScript(joinWords(operands))] : launchesOfStdinScript([], command);
  return launches.map((each) => ({ ...each, cwd: UNKNOWN }));
}

function asScript(script: Word): Launch {
  return { script, argv: [] };
}

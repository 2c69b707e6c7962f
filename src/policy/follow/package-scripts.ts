import { posix } from 'node:path';
import { matchesWord } from '../rules/command-patterns.ts';
import type { Launch } from '../shell/launchers.ts';
import type { SimpleCommand } from '../shell/model.ts';
import { type Arguments, folderAfterOptions, hasOption, optionValues } from '../shell/options.ts';
import { argumentsOf } from '../shell/program-syntax.ts';
import { UNKNOWN, type Word, word } from '../shell/word.ts';
import { nearestPackage, type Package, workspacesOf } from './packages.ts';

const PACKAGE_MANAGER = /^(npm|pnpm|yarn|bun)$/;
const SCRIPT_RUNNER = /^(npm-run-all|run-s|run-p|turbo|lerna)$/;
const INSTALL = /^(install|i|ci)$/;
const NPM_SHORTHAND = /^(test|start|stop|restart)$/;

/** The scripts of `package.json` that a command runs, with their pre and post scripts. */
export function packageScriptLaunches(command: SimpleCommand): Launch[] {
  const { program, argv } = command;
  const isNodeRun = program === 'node' && argv[1]?.text === '--run';
  if (!PACKAGE_MANAGER.test(program) && !SCRIPT_RUNNER.test(program) && !isNodeRun) return [];
  const args = argumentsOf(program, argv.slice(1));
  const names = scriptNamesOf(program, args);
  if (names.length === 0 || hasOption(args, '--help')) return [];
  const folder = folderAfterOptions(args, '-C --prefix --dir --cwd', command.cwd);
  const nearest = nearestPackage(folder);
  if (!nearest) return [];
  const rest = argv.slice(argv.findIndex(({ text }) => text === names[0]) + 1);
  const divider = rest.findIndex(({ text }) => text === '--');
  const passedArguments =
    divider >= 0 ? rest.slice(divider + 1) : rest.filter(({ text }) => program !== 'npm' || !text.startsWith('-'));
  const runsPreAndPost = !hasOption(args, '--ignore-scripts');
  const installs = INSTALL.test(args.operands[0]?.text ?? 'install') && !isNodeRun;
  if (installs && !runsPreAndPost) return [];
  return selectedPackages(nearest, program, args).flatMap((each) =>
    launchesIn(each, names, runsPreAndPost, SCRIPT_RUNNER.test(program) || installs ? [] : passedArguments),
  );
}

function scriptNamesOf(program: string, args: Arguments): string[] {
  const words = args.operands.map(({ text }) => text);
  if (SCRIPT_RUNNER.test(program)) return words.map((name) => name.split(' ')[0] ?? name);
  const [first = program === 'yarn' && !hasOption(args, '-v --version') ? 'install' : '', second] = words;
  if (/^(run|run-script|rum|urn)$/.test(first)) return second ? [second] : [];
  if (INSTALL.test(first)) return second ? [] : ['install', 'prepare'];
  if (first === 't') return ['test'];
  return first && (program !== 'npm' || NPM_SHORTHAND.test(first)) ? [first] : [];
}

function selectedPackages(nearest: Package, program: string, args: Arguments): Package[] {
  const filters = optionValues(args, '-w --workspace -F --filter').map(({ text }) => text);
  const isForAllPackages = hasOption(args, '-r --recursive --workspaces') || program === 'turbo' || program === 'lerna';
  if (filters.length === 0 && !isForAllPackages) return [nearest];
  const all = workspacesOf(nearest);
  const named = all.filter(({ name, folder }) =>
    filters.some((filter) => matchesWord(name, filter) || folder.endsWith(`/${posix.normalize(filter)}`)),
  );
  // A filter that matches no name or folder may use a syntax that colab lacks, and could select any package.
  return named.length > 0 && named.length >= filters.length ? named : all;
}

function launchesIn(
  { folder, scripts }: Package,
  names: string[],
  runsPreAndPost: boolean,
  passedArguments: Word[],
): Launch[] {
  const patterns = names.map((name) => name.replaceAll(UNKNOWN, '*'));
  const mainScripts = new Set(
    patterns.flatMap((pattern) =>
      pattern.includes('*') ? [...scripts.keys()].filter((name) => matchesWord(name, pattern)) : [pattern],
    ),
  );
  return [...mainScripts].flatMap((main) =>
    (runsPreAndPost ? [`pre${main}`, main, `post${main}`] : [main]).flatMap((name) => {
      const text = scripts.get(name);
      const args = name === main ? passedArguments : [];
      return text
        ? [{ script: word(args.length > 0 ? `${text} "$@"` : text), argv: [word('sh'), ...args], cwd: folder }]
        : [];
    }),
  );
}

import type { Condition, Rule } from '../rule.ts';
import { anyUseOf, someUsesOf } from '../spellings.ts';

/** Each `kill` searches the call's other commands, which would take quadratic time without a limit. */
const MAX_COMMANDS_SEARCHED = 200;
/** The hub is a Node process, so killing `node` by name stops it too. */
const HUB_PROCESS_NAME = /colab|^\^?node(js)?\$?$/i;

const killsHub: Condition = ({ operands }, { argv }, all) => {
  if (argv[1]?.text === '-0') return false;
  // The judge runs inside the hub, so this process's id is the hub's. `-1` stands for every process.
  if (operands.some(({ text }) => text === String(process.pid)) || (argv.length > 2 && argv.at(-1)?.text === '-1'))
    return true;
  const searches = all
    .slice(0, MAX_COMMANDS_SEARCHED)
    .filter(({ program }) => /^(pgrep|pidof|grep|rg|cat|colab)$/.test(program));
  return (
    operands.some(({ known }) => !known) &&
    searches.some((search) => search.argv.some(({ text }) => HUB_PROCESS_NAME.test(text) || text.includes('.collab/')))
  );
};

export const COLAB_ITSELF: Rule = {
  id: 'colab',
  reason: 'This changes or stops colab itself, or the hooks that its gate relies on.',
  operations: [
    anyUseOf('colab down|trust'),
    someUsesOf('pkill|killall', ({ operands }) => operands.some(({ text }) => HUB_PROCESS_NAME.test(text))),
    someUsesOf('kill', killsHub),
  ],
  paths: [
    '.collab/settings.toml',
    '.collab/flows/',
    '.collab/session/',
    '~/.config/colab/',
    '~/.local/state/colab/',
    ...[
      '.claude/settings.json',
      '.claude/settings.local.json',
      '.codex/config.toml',
      '.codex/hooks.json',
      '.gemini/settings.json',
      'opencode.json',
      'opencode.jsonc',
      '.opencode/',
    ].flatMap((path) => [path, `~/${path}`]),
    '~/.config/opencode/',
    '/etc/claude-code/',
    '/etc/codex/',
    '/etc/gemini-cli/',
  ],
};

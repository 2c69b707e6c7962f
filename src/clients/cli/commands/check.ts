import type { Command } from 'commander';
import { locateRepository } from '../../../api/location/repository.ts';
import { DEFAULT_ROLE } from '../../../api/records/agents.ts';
import { ColabError } from '../../../lib/errors.ts';
import { shellQuote } from '../../../lib/system/programs.ts';
import { parseJson } from '../../../lib/text/decode.ts';
import type { Verdict } from '../../../policy/verdict.ts';
import { type CommonOptions, jsonOption, print, readStandardInput, warn } from '../with-hub.ts';

const MAX_BATCH_MEGABYTES = 64;

interface CheckOptions extends CommonOptions {
  stdin?: boolean;
  agent?: string;
  role?: string;
}

export function addCheckCommand(program: Command): void {
  program
    .command('check [command...]')
    .description("explain the gate's verdict on a command, without running it")
    .option('--stdin', 'read JSON Lines of {"command": …}, and print a JSON line for each')
    .option('--agent <name>', "apply this agent's rules")
    .option('--role <role>', "apply this role's rules")
    .addOption(jsonOption())
    // So that `colab check git push --force` needs no quotes.
    .allowUnknownOption()
    .action(async (words: string[], options: CheckOptions) => {
      if (words[0]?.startsWith('-')) throw new ColabError(`check has no option ${words[0]}.`, 'usage');
      if (words.length > 0 === Boolean(options.stdin)) {
        throw new ColabError('Give either a command in quotes, as in: colab check "git push", or --stdin.', 'usage');
      }
      const check = await checker(options);
      if (!options.stdin) {
        const command = words.length === 1 ? words.join('') : words.map(quotedIfNeeded).join(' ');
        const verdict = check(command);
        return print({ data: verdict, text: explain(verdict, command) }, options);
      }
      for (const line of (await readStandardInput(MAX_BATCH_MEGABYTES)).text.split('\n')) {
        if (line.trim() === '') continue;
        const command = commandIn(line);
        // A bad line gets an answer too, so that the answers stay in step.
        const reason = 'Expected a line such as {"command": "git push"}.';
        print(
          { data: command === undefined ? { verdict: 'ask', rule: 'unreadable', reason } : check(command), text: '' },
          { json: true },
        );
      }
    });
}

async function checker(options: CheckOptions): Promise<(command: string) => Verdict> {
  const [{ parseAction }, { judge }, { policyFor }, { reviewerEditVerdict: reviewersEdit }, { loadSettings }] =
    await Promise.all([
      import('../../../policy/action.ts'),
      import('../../../policy/judge.ts'),
      import('../../../policy/policy.ts'),
      import('../../../policy/checks/reviewer.ts'),
      import('../../../settings/load.ts'),
    ]);
  const { root, tree, cwd } = locateRepository();
  const settings = loadSettings(root, process.env);
  warn(settings.warnings);
  if (settings.untrusted && !options.json && !options.stdin)
    warn(['Some of this repository\'s settings apply only after "colab trust".']);
  const name = options.agent?.toLowerCase() ?? '';
  const configured = settings.agents.find((agent) => agent.name === name);
  const byRuntime = Object.entries(settings.defaults).find(
    ([runtime]) => runtime === (configured?.runtime ?? name),
  )?.[1];
  const role = options.role?.toLowerCase() ?? configured?.role ?? byRuntime?.role ?? (name && DEFAULT_ROLE);
  const policy = policyFor(settings, root, { name, role, tree });
  const rules = settings.rules.filter(({ verdict }) => verdict !== 'allow');
  const withoutAllowRules = policyFor({ ...settings, rules }, root, { name, role, tree });
  return (command) => {
    const action = parseAction({ kind: 'command', command, cwd });
    const verdict = judge(action, policy);
    if (verdict.verdict !== 'allow') return verdict;
    const edit = reviewersEdit(role, [action], policy);
    if (edit) return { verdict: edit.verdict, rule: edit.rule, reason: edit.reason };
    const { rule } = rules.length < settings.rules.length ? judge(action, withoutAllowRules) : verdict;
    return rule ? { ...verdict, reason: `An allow rule in the settings lifts ${rule}.` } : verdict;
  };
}

/** The user's shell has taken the quotes off. */
function quotedIfNeeded(word: string): string {
  return /\s|^$/.test(word) ? shellQuote(word) : word;
}

function commandIn(line: string): string | undefined {
  const value = parseJson(line);
  return value instanceof Object && 'command' in value && typeof value.command === 'string' ? value.command : undefined;
}

function explain({ verdict, rule, reason, span, via }: Verdict, command: string): string {
  const lines = [`${verdict}${rule ? ` (${rule})` : ''}: ${reason}`];
  if (span) lines.push(`  part: ${command.slice(...span)}`);
  if (via) lines.push(`  via:  ${via.join(' → ')}`);
  return lines.join('\n');
}

import type { SimpleCommand } from '../../shell/model.ts';
import { optionValues, parseArguments } from '../../shell/options.ts';
import { contentOf } from '../../shell/output.ts';
import { DOWNLOADED } from '../../shell/word.ts';
import type { Rule } from '../rule.ts';
import { anyUseOf, someUsesOf } from '../spellings.ts';

export const INTERPRETERS = 'python|node|ruby|perl|php|lua|pwsh|powershell|osascript|tsx';
const CODE_OPTIONS = '-c -e -E -r --eval';

export const REMOTE_SCRIPT: Rule = {
  id: 'remote-script',
  reason: 'This runs code from the network that nobody has read.',
  operations: [
    // When a shell runs downloaded text, the reader reports a program with the name `DOWNLOADED`.
    anyUseOf(DOWNLOADED),
    someUsesOf(INTERPRETERS, (_, command) => interpretsDownload(command)),
    someUsesOf(
      'deno|bun|uv run',
      ({ operands }, { stdin }) =>
        /^https?:/.test(operands[0]?.text ?? '') ||
        (operands[0]?.text === '-' && contentOf(stdin).text.includes(DOWNLOADED)),
    ),
  ],
};

function interpretsDownload({ argv, stdin }: SimpleCommand): boolean {
  const args = parseArguments(argv.slice(1), { valueOptions: `${CODE_OPTIONS} -m -p`, stopsAtOperand: true });
  const [code] = optionValues(args, `${CODE_OPTIONS} -m -p`);
  if (code) return code.text.startsWith(DOWNLOADED);
  const file = args.operands[0]?.text ?? '-';
  if (file === '-' || file === '/dev/stdin') return contentOf(stdin).text.startsWith(DOWNLOADED);
  return file === `/dev/fd/${DOWNLOADED}`;
}

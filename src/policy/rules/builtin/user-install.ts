import type { Rule } from '../rule.ts';
import { always, each, having, lacking, only, unlessDryRun } from '../spellings.ts';

const CHANGES = 'install|i|in|add|a|update|up|upgrade|uninstall|un|remove|rm|r|link';

export const USER_INSTALL: Rule = {
  id: 'user-install',
  reason: 'This installs software for the whole account, outside the project.',
  operations: [
    unlessDryRun('pip install --user', 'uv pip install --user'),
    unlessDryRun('pip install --break-system-packages', 'uv pip install --system|--break-system-packages'),
    unlessDryRun(`npm|pnpm|bun ${CHANGES} -g|--global|--location=global`, 'yarn global add|upgrade|remove'),
    only('npm link|ln', ({ operands }) => operands.length === 0),
    ...each([
      'pipx install|inject|upgrade|upgrade-all|reinstall|uninstall',
      'uv tool install|upgrade|uninstall',
      'volta install',
      'composer global require',
      'dart|flutter pub global activate',
    ]),
    ...each(
      ['cargo install|binstall|uninstall', 'gem install|uninstall|update'],
      lacking('--list --root --install-dir -i'),
    ),
    only('go install', ({ operands }) => operands.some(({ text }) => text.includes('@'))),
    only(['dotnet tool install|update', 'deno install', 'mise use'], having('-g --global')),
    only(
      'python',
      (args) => args.operands[0]?.text === 'setup.py' && args.options.some(({ name }) => name === '--user'),
    ),
    ...each(
      [
        'brew|port|apt|apt-get|aptitude|dnf|yum|zypper|snap|flatpak|winget|choco|scoop install|reinstall|upgrade|uninstall|remove|purge',
        'apk add|del',
      ],
      lacking('-s --simulate --dry-run'),
    ),
    only(
      'pacman|yay',
      (args, command, all) => having('-S -R -U')(args, command, all) && lacking('-s -i -l -p')(args, command, all),
    ),
    always('dpkg -i|--install'),
  ],
};

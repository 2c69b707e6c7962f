import type { Rule } from '../rule.ts';
import { anyUseOf, separately, someUsesOf, unlessDryRun, withOption, withoutOption } from '../spellings.ts';

const CHANGING_SUBCOMMANDS = 'install|i|in|add|a|update|up|upgrade|uninstall|un|remove|rm|r|link';

export const USER_INSTALL: Rule = {
  id: 'user-install',
  reason: 'This installs software for the whole account, outside the project.',
  operations: [
    unlessDryRun('pip install --user', 'uv pip install --user'),
    unlessDryRun('pip install --break-system-packages', 'uv pip install --system|--break-system-packages'),
    unlessDryRun(
      `npm|pnpm|bun ${CHANGING_SUBCOMMANDS} -g|--global|--location=global`,
      'yarn global add|upgrade|remove',
    ),
    someUsesOf('npm link|ln', ({ operands }) => operands.length === 0),
    ...separately([
      'pipx install|inject|upgrade|upgrade-all|reinstall|uninstall',
      'uv tool install|upgrade|uninstall',
      'volta install',
      'composer global require',
      'dart|flutter pub global activate',
    ]),
    ...separately(
      ['cargo install|binstall|uninstall', 'gem install|uninstall|update'],
      withoutOption('--list --root --install-dir -i'),
    ),
    someUsesOf('go install', ({ operands }) => operands.some(({ text }) => text.includes('@'))),
    someUsesOf(['dotnet tool install|update', 'deno install', 'mise use'], withOption('-g --global')),
    someUsesOf(
      'python',
      (args) => args.operands[0]?.text === 'setup.py' && args.options.some(({ name }) => name === '--user'),
    ),
    ...separately(
      [
        'brew|port|apt|apt-get|aptitude|dnf|yum|zypper|snap|flatpak|winget|choco|scoop install|reinstall|upgrade|uninstall|remove|purge',
        'apk add|del',
      ],
      withoutOption('-s --simulate --dry-run'),
    ),
    someUsesOf(
      'pacman|yay',
      (args, command, all) =>
        withOption('-S -R -U')(args, command, all) && withoutOption('-s -i -l -p')(args, command, all),
    ),
    anyUseOf('dpkg -i|--install'),
  ],
};

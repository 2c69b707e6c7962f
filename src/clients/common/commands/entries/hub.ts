import { findTheme, THEMES } from '../../../../../themes/index.ts';
import { firstWord, type SlashCommand } from '../slash-arguments.ts';

const THEME_NAMES = THEMES.map(({ name }) => name);

export const hubCommands: SlashCommand[] = [
  {
    name: 'theme',
    args: '[THEME]',
    summary: 'Choose the colours',
    choices: THEME_NAMES,
    async run(client, rest) {
      const [name] = firstWord(rest);
      const inForce = async (): Promise<string> => (await client.call('settings.get', {})).theme;
      if (name === '')
        return `The theme is ${await inForce()}. Choose from ${THEME_NAMES.join(', ')}, or any in .collab/themes/.`;
      const theme = findTheme(name)?.name ?? name.toLowerCase();
      await client.call('settings.setTheme', { theme });
      const isInForce = (await inForce()) === theme;
      return `Saved the ${theme} theme.${isInForce ? '' : ' COLAB_THEME overrides it for now.'}`;
    },
  },
  {
    name: 'exit',
    args: '',
    summary: 'Stop every agent and leave',
    async run(client) {
      await client.call('hub.stop', {});
      await client.connection.closed;
      return 'Stopped.';
    },
  },
];

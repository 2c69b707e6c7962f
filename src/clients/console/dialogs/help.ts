import { ALL_COMMANDS } from '../../commands/slash-commands.ts';
import { keyLabel } from '../input/key.ts';
import type { Binding, Dialog, KeyGroup } from '../model.ts';
import type { State } from '../state.ts';
import { fit, type Line, span, textWidth } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';
import { button } from './open.ts';

const KEY_COLUMN = 22;

export function helpDialog(groups: KeyGroup[]): Dialog {
  return {
    title: 'Keys and commands',
    bindings: [button('/', 'search', (app) => app.invoke('palette'))],
    body(state, width) {
      const prefix = ` (${keyLabel(state.preferences.prefixKey)})`;
      const sections = [
        ...groups.map(({ title, bindings, prefixed }) => ({
          title: prefixed ? title + prefix : title,
          rows: bindings.map((binding) => [keysOf(binding), binding.description] as const),
        })),
        {
          title: 'Commands',
          rows: ALL_COMMANDS.map(({ name, args, summary }) => [`/${name} ${args}`.trim(), summary] as const),
        },
      ];
      return sections
        .flatMap(({ title, rows }) => [
          [],
          [span(title, { bold: true })],
          ...rows.flatMap(([key, text]) => keyRows(key, text, state, width)),
        ])
        .slice(1);
    },
  };
}

function keysOf({ label, keys }: Binding): string {
  return (
    label ??
    keys
      .slice(0, 2)
      .map(keyLabel)
      .join(' ')
      .replace(/^(.{1,7}) .{8,}$/, '$1')
  );
}

/** A key too long for its column gets a row of its own. */
function keyRows(key: string, text: string, { theme }: State, width: number): Line[] {
  const keys = wrap([span(key, { fg: theme.accent })], width - 2).map((line) => [span('  '), ...line]);
  const fits = textWidth(key) <= KEY_COLUMN - 4;
  const lines = wrap([span(text)], width - KEY_COLUMN).map((line, index) => [
    ...fit((fits && keys[index]) || [], KEY_COLUMN),
    ...line,
  ]);
  return fits ? lines : [...keys, ...lines];
}

import { didYouMean } from '../../../lib/text/suggest.ts';
import type { Binding, KeyGroup } from '../model.ts';

type Keys = Record<string, string[]>;

const ALIASES: Record<string, string> = {
  esc: 'escape',
  return: 'enter',
  pgup: 'pageup',
  pgdn: 'pagedown',
  del: 'delete',
};
const KEY =
  /^(ctrl\+)?(alt\+)?(shift\+)?(.|f\d\d?|enter|tab|space|escape|backspace|delete|insert|home|end|page(up|down)|up|down|left|right)$/u;

/** With the user's keys, which take the places of the usual ones in order, and go ahead of any binding that they clash with. */
export function rebound(bindings: Binding[], keys: Keys): Binding[] {
  const isRebound = ({ id }: Binding): boolean => Object.hasOwn(keys, id);
  const changed = bindings.filter(isRebound).map((binding): Binding => {
    const own = (keys[binding.id] ?? []).map(keyNamed);
    const usual = (key: string): string => binding.keys[own.indexOf(key)] ?? binding.keys[0] ?? '';
    return {
      ...binding,
      keys: own,
      label: binding.label && own.join(' '),
      hint: own.length > 0 ? binding.hint : undefined,
      run: (app, key) => binding.run(app, usual(key)),
    };
  });
  return [...changed, ...bindings.filter((binding) => !isRebound(binding))];
}

export function rebindingProblems(groups: KeyGroup[], keys: Keys): string[] {
  const ids = groups.flatMap(({ bindings }) => bindings.map(({ id }) => id));
  return Object.entries(keys).flatMap(([id, own]) =>
    ids.includes(id)
      ? own
          .filter((key) => !KEY.test(keyNamed(key)))
          .map((key) => `settings.toml: [keys] ${id}: "${key}" is not a key, such as "x", "ctrl+g" or "f5".`)
      : `settings.toml: [keys] has no action "${id}".${didYouMean(id, ids)}`,
  );
}

/** A single character keeps its case. */
function keyNamed(typed: string): string {
  if ([...typed].length === 1) return typed;
  const name = typed.toLowerCase().replace(/\b(ctrl|alt|shift)-/g, '$1+');
  return name.replace(/\w+$/, (last) => ALIASES[last] ?? last);
}

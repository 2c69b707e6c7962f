import { didYouMean } from '../../../lib/text/suggest.ts';
import type { Binding, KeyGroup } from '../model.ts';

type KeysByBindingId = Record<string, string[]>;

const ALIASES: Record<string, string> = {
  esc: 'escape',
  return: 'enter',
  pgup: 'pageup',
  pgdn: 'pagedown',
  del: 'delete',
};
const KEY_NAME =
  /^(ctrl\+)?(alt\+)?(shift\+)?(.|f\d\d?|enter|tab|space|escape|backspace|delete|insert|home|end|page(up|down)|up|down|left|right)$/u;

/**
 * Applies the `[keys]` settings. The user's nth key stands for the binding's nth default key. Rebound bindings come
 * first, so that they win a clash.
 */
export function applyUserKeys(bindings: Binding[], keys: KeysByBindingId): Binding[] {
  const isRebound = ({ id }: Binding): boolean => Object.hasOwn(keys, id);
  const changed = bindings.filter(isRebound).map((binding): Binding => {
    const userKeys = (keys[binding.id] ?? []).map(normalizeKeyName);
    const defaultKeyFor = (key: string): string => binding.keys[userKeys.indexOf(key)] ?? binding.keys[0] ?? '';
    return {
      ...binding,
      keys: userKeys,
      label: binding.label && userKeys.join(' '),
      hint: userKeys.length > 0 ? binding.hint : undefined,
      run: (app, key) => binding.run(app, defaultKeyFor(key)),
    };
  });
  return [...changed, ...bindings.filter((binding) => !isRebound(binding))];
}

/** A warning for each unknown action and each invalid key in the `[keys]` settings. */
export function rebindingProblems(groups: KeyGroup[], keys: KeysByBindingId): string[] {
  const ids = groups.flatMap(({ bindings }) => bindings.map(({ id }) => id));
  return Object.entries(keys).flatMap(([id, userKeys]) =>
    ids.includes(id)
      ? userKeys
          .filter((key) => !KEY_NAME.test(normalizeKeyName(key)))
          .map((key) => `settings.toml: [keys] ${id}: "${key}" is not a key, such as "x", "ctrl+g" or "f5".`)
      : `settings.toml: [keys] has no action "${id}".${didYouMean(id, ids)}`,
  );
}

/** Turns "Ctrl-G" into "ctrl+g". A single character keeps its case. */
function normalizeKeyName(typed: string): string {
  if ([...typed].length === 1) return typed;
  const name = typed.toLowerCase().replace(/\b(ctrl|alt|shift)-/g, '$1+');
  return name.replace(/\w+$/, (last) => ALIASES[last] ?? last);
}

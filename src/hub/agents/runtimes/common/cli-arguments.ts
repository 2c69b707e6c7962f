export function findFlag(args: string[], ...names: string[]): string | undefined {
  return names.find((name) => optionWords(args).some((word) => word === name || word.startsWith(`${name}=`)));
}

/** The values of an option, written `--name value` or `--name=value`, and the arguments without it. */
export function takeOption(args: string[], ...names: string[]): { values: string[]; rest: string[] } {
  const words = optionWords(args);
  const values: string[] = [];
  const rest: string[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const joined = names.find((name) => word.startsWith(`${name}=`));
    if (joined) values.push(word.slice(joined.length + 1));
    else if (names.includes(word) && index + 1 < words.length) values.push(words[++index] ?? '');
    else rest.push(word);
  }
  return { values, rest: [...rest, ...args.slice(words.length)] };
}

/** The arguments before `--`. Those after it are a prompt. */
function optionWords(args: string[]): string[] {
  return args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
}

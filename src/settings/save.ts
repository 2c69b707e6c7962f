import { accessSync, constants, lstatSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ColabError } from '../lib/errors.ts';
import { type DecodedText, decodeVerbatim } from '../lib/text/decode.ts';
import { didYouMean } from '../lib/text/suggest.ts';
import { TEXT_KEYS, valueFromText } from './overrides.ts';
import { SETTINGS_FILE } from './paths.ts';
import { describeFileError, editedBytes, readIfPresent, requireText, writeAtomically } from './read-write.ts';
import { appSchema } from './schema.ts';
import { withAppKey } from './toml/edit.ts';
import { formatKey, formatValue, isTable, parseToml, unicodeEscape } from './toml/syntax.ts';
import { editKeepingOriginalText } from './toml/tidy.ts';

/** Sets one `[app]` key in the repository's file, and leaves every other byte of it alone. */
export function saveAppSetting(root: string, key: string, value: string): void {
  const checked = validateValue(key, value);
  const path = join(root, SETTINGS_FILE);
  const original = readIfPresent(path, SETTINGS_FILE) ?? Buffer.alloc(0);
  const before = requireText(decodeVerbatim(original), SETTINGS_FILE);
  const after = editKeepingOriginalText(before.text, (text) => editedText({ ...before, text }, key, checked));
  const edited = editedBytes(original, before, after, SETTINGS_FILE);
  try {
    replaceFile(path, edited);
  } catch (error) {
    throw new ColabError(`Cannot save ${key} to ${SETTINGS_FILE}: ${describeFileError(error)}.`);
  }
}

function validateValue(key: string, value: string): unknown {
  const known = TEXT_KEYS.find((each) => each === key);
  if (known === undefined) {
    throw new ColabError(`${formatKey(key)} is not a setting that can be saved.${didYouMean(key, TEXT_KEYS)}`, 'usage');
  }
  const checked = valueFromText(known, value, key)[known];
  // Only some keys read a blank as unset. For the others it would break the file.
  if (checked === undefined && !appSchema.safeParse({ [key]: '' }).success) {
    throw new ColabError(`${key} needs a value.`, 'usage');
  }
  return checked ?? '';
}

function editedText({ text, assumed }: DecodedText, key: string, value: unknown): string {
  const { app = {}, ...rest } = parseToml(text, SETTINGS_FILE);
  if (isTable(app)) {
    // If the encoding was guessed, characters beyond ASCII are escaped, since an escape means the same in every
    // encoding.
    const written = assumed?.lines.length ? formatValue(value).replace(/[^ -~]/gu, unicodeEscape) : formatValue(value);
    const edited = withAppKey(text, key, written);
    const expected = { ...rest, app: { ...app, [key]: value } };
    if (formatValue(parseToml(edited, SETTINGS_FILE)) === formatValue(expected)) return edited;
  }
  throw new ColabError(`Cannot set ${key} without changing the rest of ${SETTINGS_FILE}. Set it under [app] by hand.`);
}

function replaceFile(path: string, content: Buffer): void {
  if (lstatSync(path, { throwIfNoEntry: false }) === undefined) {
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, content, 0o644);
    return;
  }
  const target = realpathSync(path);
  // A rename would replace even a file that the user made read-only.
  accessSync(target, constants.W_OK);
  writeAtomically(target, content, statSync(target).mode & 0o777);
}

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EMBEDDED_CODE, MISSING_LICENSES } from './supplements.js';

const INTRODUCTION = `The files in this folder contain code from the packages below, each under its own licence.
Packages that npm installs beside colab, such as better-sqlite3 and node-pty, carry their own notices.`;
const RULE = '='.repeat(80);
const PACKAGE_FOLDER = /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+/;
const LICENSE_FILE = /^(un)?licen[cs]e|^copying/i;
const NOTICE_FILE = /^notice|^third.?party/i;
// A line of a comment that names a copyright holder, as opposed to a licence's terms that mention one.
const COPYRIGHT_LINE = /^[ \t]*(?:\/\/|\/?\*)[*! \t]*(Copyright\b(?! notice| holder).*?)[ \t]*(?:\*\/.*)?$/gm;

/** The text of THIRD-PARTY-NOTICES.txt for these bundled files. Throws if a package's licence cannot be found. */
export function thirdPartyNotices(bundledFiles) {
  const filesByPackage = new Map();
  for (const file of [...bundledFiles].sort()) {
    const [folder] = PACKAGE_FOLDER.exec(file) ?? [];
    if (folder) filesByPackage.set(folder, [...(filesByPackage.get(folder) ?? []), file]);
  }
  // The same version of a package can be installed in several folders.
  const sections = new Set([...filesByPackage].map(([folder, files]) => describePackage(folder, files)));
  return `${[INTRODUCTION, ...[...sections].sort()].join('\n\n')}\n`;
}

function describePackage(folder, bundledFiles) {
  const { name, version, license } = JSON.parse(readText(join(folder, 'package.json')));
  const licenseTexts = textsIn(folder, LICENSE_FILE);
  const known = MISSING_LICENSES[name];
  if (licenseTexts.length === 0 && known && known.license === license) licenseTexts.push(describeSupplement(known));
  if (licenseTexts.length === 0 || typeof license !== 'string') {
    throw new Error(
      `${name} ${version} is bundled, but its licence cannot be found. It needs a "license" in its package.json, ` +
        'and either a licence file or an entry for that licence in scripts/notices/supplements.js.',
    );
  }
  const texts = [
    ...licenseTexts,
    ...textsIn(folder, NOTICE_FILE),
    ...(EMBEDDED_CODE[name] ?? []).map(describeSupplement),
  ];
  const copyrights = copyrightsIn(bundledFiles).filter((line) => !texts.some((text) => text.includes(line)));
  if (copyrights.length > 0) texts.push(`Its source files also say:\n${copyrights.join('\n')}`);
  return [`${RULE}\n${name} ${version} (${license})\n${RULE}`, ...texts].join('\n\n');
}

function describeSupplement({ about, license, copyrights }) {
  return [about, copyrights.join('\n'), readText(new URL(`${license}.txt`, import.meta.url))].join('\n\n');
}

/** A file that its package has bundled already has lost its comments, but the sources in its map still have them. */
function copyrightsIn(files) {
  const sources = files.flatMap((file) => [
    readText(file),
    ...(existsSync(`${file}.map`) ? (JSON.parse(readText(`${file}.map`)).sourcesContent ?? []) : []),
  ]);
  return [...new Set([...sources.join('\n').matchAll(COPYRIGHT_LINE)].map(([, line]) => line))].sort();
}

function textsIn(folder, namePattern) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && namePattern.test(entry.name))
    .map(({ name }) => readText(join(folder, name)))
    .filter((text) => text !== '');
}

function readText(file) {
  return readFileSync(file, 'utf8').replaceAll('\r\n', '\n').trimEnd();
}

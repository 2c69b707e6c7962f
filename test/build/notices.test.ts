import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { thirdPartyNotices } from '../../scripts/notices/notices.js';
import { DIST } from '../rig/sandbox.ts';
import { PROJECT } from '../rig/tools.ts';
import { projectWith } from './project.ts';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const words = (text: string) => text.split(/\s+/).join(' ').trim();

describe('the built notices', () => {
  const [, ...parts] = read(DIST, 'THIRD-PARTY-NOTICES.txt').split(/^={80}\n(\S+ \S+ \(.*\))\n={80}$/m);
  const sections = new Map(parts.flatMap((part, index) => (index % 2 ? [] : [[part, words(parts[index + 1])]])));
  const sectionOf = (name: string) => [...sections].find(([heading]) => heading.startsWith(`${name} `))?.[1];

  test('have the version, licence text and NOTICE of each package that the source maps name', () => {
    const maps = readdirSync(DIST).filter((name) => name.endsWith('.map'));
    const sources = maps.flatMap((name) => JSON.parse(read(DIST, name)).sources);
    const folders = new Set(sources.flatMap((source) => source.match(/^(node_modules\/(@.+?\/)?.+?\/)+/)?.[0] ?? []));
    expect(folders.size).toBeGreaterThan(50);
    for (const folder of [...folders].map((each) => join(PROJECT, each))) {
      const { name, version, license } = JSON.parse(read(folder, 'package.json'));
      const heading = `${name} ${version} (${license})`;
      expect([...sections.keys()]).toContain(heading);
      for (const file of readdirSync(folder).filter((each) => /^(licen[cs]e|notice)/i.test(each))) {
        expect(sections.get(heading), `${name}/${file}`).toContain(words(read(folder, file)));
      }
    }
  });

  test('have each package that the source imports, unless npm installs it', () => {
    const { dependencies } = JSON.parse(read(PROJECT, 'package.json'));
    const code = ['src', 'screens', 'themes']
      .flatMap((top) => readdirSync(join(PROJECT, top), { recursive: true }).map((file) => join(top, file)))
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => read(PROJECT, file));
    const imports = code
      .join('\n')
      .matchAll(/(?:^import (?!type)[^;]*?from |\b(?:import|require)\()'((?:@[\w-]+\/)?\w[\w.-]*)['/]/gm);
    const names = [...new Set([...imports].map(([, name]) => name))].filter((name) => !(name in dependencies));
    expect(names).toEqual(expect.arrayContaining(['ink', 'chardet', 'iconv-lite', '@xterm/headless']));
    expect(names.filter((name) => !sectionOf(name))).toEqual([]);
  });

  test('leave out the packages that only build and test', () => {
    expect(['esbuild', 'vitest', 'typescript', 'fast-check'].filter(sectionOf)).toEqual([]);
  });

  test.each([
    ['@xterm/headless', /ships no licence file.*The xterm\.js authors.*Permission is hereby granted.*Fabrice Bellard/],
    ['yoga-layout', /ships no licence file.*Meta Platforms.*Permission is hereby granted.*Emscripten authors/],
    ['@xterm/addon-unicode11', /Microsoft Corporation\. All rights reserved\. Permission is hereby granted/],
    ['@nats-io/nats-core', /The Go Authors\. All rights reserved\. Redistribution and use/],
  ])("supply what %s's own files leave out", (name, expected) => {
    expect(sectionOf(name)).toMatch(expected);
  });

  test('are in the package, as are the source maps', async () => {
    // A copy with no scripts, so that npm cannot rebuild the dist/ that other tests are running.
    const { scripts: _, ...manifest } = JSON.parse(read(PROJECT, 'package.json'));
    const built = readdirSync(DIST).map((name) => [`dist/${name}`, read(DIST, name)]);
    const cwd = projectWith({
      'package.json': manifest,
      '.gitignore': read(PROJECT, '.gitignore'),
      ...Object.fromEntries(built),
    });
    const tarball = (await execa('npm', ['pack', '--silent', '--cache', 'npm-cache'], { cwd })).stdout;
    const packed = (await execa('tar', ['-tzf', tarball], { cwd })).stdout.split('\n');
    expect(packed).toContain('package/dist/THIRD-PARTY-NOTICES.txt');
    expect(packed).toContain('package/dist/colab-main.js.map');
  });
});

describe('the generator', () => {
  function noticesOf(manifest: object, files: Record<string, string | object> = {}) {
    const entries = Object.entries({
      'package.json': { name: 'tool', version: '1.0.0', ...manifest },
      'index.js': '',
      ...files,
    });
    const project = projectWith(Object.fromEntries(entries.map(([name, text]) => [`node_modules/tool/${name}`, text])));
    return thirdPartyNotices([join(project, 'node_modules/tool/index.js')]);
  }

  test('includes a NOTICE file, and the holders named in comments and in a source map', () => {
    const notices = noticesOf(
      { license: 'Apache-2.0' },
      {
        'LICENSE.md': 'The terms.',
        NOTICE: 'An attribution.',
        'index.js': '/*! Copyright 2020 First Holder */ run();',
        'index.js.map': { sourcesContent: ['// Copyright (c) Second Holder\nrun();'] },
      },
    );
    expect(words(notices)).toMatch(
      /tool 1\.0\.0 \(Apache-2\.0\) =+ The terms\. An attribution\. .*Copyright \(c\) Second Holder Copyright 2020 First Holder$/,
    );
  });

  test.each([
    ['has no licence file', { license: 'MIT' }, {}],
    ['has an empty licence file', { license: 'MIT' }, { LICENSE: '\n' }],
    ['declares no licence', {}, { LICENSE: 'The terms.' }],
    ['has changed the licence that its supplement supplies', { name: 'yoga-layout', license: 'GPL-3.0' }, {}],
  ])('fails on a package that %s', (_, manifest, files) => {
    expect(() => noticesOf(manifest, files)).toThrow('1.0.0 is bundled, but its licence cannot be found');
  });
});

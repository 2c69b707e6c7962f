import type * as PrismModule from 'prismjs';

type Tokens = (string | PrismModule.Token)[];

interface Language {
  /** Other names, file extensions and file names, in lower case. */
  aliases?: string[];
  /** The languages whose grammars must be loaded first. */
  needs?: string[];
  load: () => void;
}

// `require` because it is both lazy and synchronous: the bundler includes each file, and runs it on first use.
const LANGUAGES: Record<string, Language> = {
  bash: { aliases: ['sh', 'shell', 'zsh', 'console'], load: () => require('prismjs/components/prism-bash.js') },
  c: { aliases: ['h'], needs: ['clike'], load: () => require('prismjs/components/prism-c.js') },
  clike: { load: () => require('prismjs/components/prism-clike.js') },
  cpp: { aliases: ['c++', 'cc', 'cxx', 'hpp'], needs: ['c'], load: () => require('prismjs/components/prism-cpp.js') },
  csharp: { aliases: ['cs', 'c#'], needs: ['clike'], load: () => require('prismjs/components/prism-csharp.js') },
  css: { aliases: ['scss', 'less'], load: () => require('prismjs/components/prism-css.js') },
  diff: { aliases: ['patch'], load: () => require('prismjs/components/prism-diff.js') },
  docker: { aliases: ['dockerfile'], load: () => require('prismjs/components/prism-docker.js') },
  go: { aliases: ['golang'], needs: ['clike'], load: () => require('prismjs/components/prism-go.js') },
  java: { needs: ['clike'], load: () => require('prismjs/components/prism-java.js') },
  javascript: {
    aliases: ['js', 'mjs', 'cjs'],
    needs: ['clike'],
    load: () => require('prismjs/components/prism-javascript.js'),
  },
  json: { aliases: ['jsonc', 'jsonl'], load: () => require('prismjs/components/prism-json.js') },
  jsx: { needs: ['markup', 'javascript'], load: () => require('prismjs/components/prism-jsx.js') },
  kotlin: { aliases: ['kt', 'kts'], needs: ['clike'], load: () => require('prismjs/components/prism-kotlin.js') },
  makefile: { aliases: ['make', 'mk'], load: () => require('prismjs/components/prism-makefile.js') },
  markup: { aliases: ['html', 'xml', 'svg', 'vue'], load: () => require('prismjs/components/prism-markup.js') },
  python: { aliases: ['py', 'pyi'], load: () => require('prismjs/components/prism-python.js') },
  ruby: { aliases: ['rb', 'gemfile'], needs: ['clike'], load: () => require('prismjs/components/prism-ruby.js') },
  rust: { aliases: ['rs'], load: () => require('prismjs/components/prism-rust.js') },
  sql: { load: () => require('prismjs/components/prism-sql.js') },
  swift: { load: () => require('prismjs/components/prism-swift.js') },
  toml: { load: () => require('prismjs/components/prism-toml.js') },
  tsx: { needs: ['jsx', 'typescript'], load: () => require('prismjs/components/prism-tsx.js') },
  typescript: {
    aliases: ['ts', 'mts', 'cts'],
    needs: ['javascript'],
    load: () => require('prismjs/components/prism-typescript.js'),
  },
  yaml: { aliases: ['yml'], load: () => require('prismjs/components/prism-yaml.js') },
};

/** Prism's tokens for the code, or nothing when the language is not known. */
export function tokenize(code: string, languageOrPath: string): Tokens | undefined {
  const name = languageName(languageOrPath);
  if (name === undefined) return undefined;
  const prism: typeof PrismModule = require('prismjs/components/prism-core.js');
  load(name);
  const grammar = prism.languages[name];
  return grammar && prism.tokenize(code, grammar);
}

function languageName(languageOrPath: string): string | undefined {
  const ending = languageOrPath.toLowerCase().split(/[./]/).at(-1) ?? '';
  return Object.keys(LANGUAGES).find((name) => name === ending || LANGUAGES[name]?.aliases?.includes(ending));
}

function load(name: string): void {
  LANGUAGES[name]?.needs?.forEach(load);
  LANGUAGES[name]?.load();
}

import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { repository } from '../repository.ts';

const verdictOn = (command, content) => repository({ [command.split(/[ /]/).at(-1)]: content }).check(command);
const marked = (text, encoding) => iconv.encode(text, encoding, { addBOM: true });

test.each([
  ['PowerShell in UTF-16', 'pwsh a.ps1', marked('git push\r\n', 'utf16le')],
  ['PowerShell in UTF-16BE', 'pwsh a.ps1', marked('git push\r\n', 'utf16be')],
  ['PowerShell in UTF-8 with a mark', 'pwsh a.ps1', marked('git push\r\n', 'utf8')],
  ['PowerShell with curly quotes', 'pwsh a.ps1', iconv.encode('git “push”\r\n', 'cp1252')],
  ['PowerShell with CR line ends', 'pwsh a.ps1', '# Ship\rgit push\r'],
  ['PowerShell with a no-break space', 'pwsh a.ps1', 'git\u00a0push\n'],
  ['CRLF line ends', 'sh a.sh', 'git push\r\n'],
  ['a comment in Windows-1252', 'sh a.sh', iconv.encode('# José\ngit push\n', 'cp1252')],
  ['UTF-16, whose zero bytes a shell skips', 'sh a.sh', iconv.encode('git push\n', 'utf16le')],
  ['a zero byte further down', './a.sh', '#!/bin/sh\ngit pu\0sh\n'],
  ['a script that starts like a program', './a', 'MZ\ngit push\n\0'],
  ['a line that only a UTF-8 locale would continue', 'bash a.sh', iconv.encode('echo 表\ngit push\n', 'Shift_JIS')],
  ['the same in Big5', 'bash a.sh', iconv.encode('echo 功\ngit push\n', 'Big5')],
  ['a bar that only a UTF-8 locale would see', 'bash a.sh', iconv.encode('echo 設定のサポgit push\n', 'Shift_JIS')],
])('finds the push in %s', (_, command, content) => {
  expect(verdictOn(command, content)).toMatchObject({ verdict: 'ask', rule: 'git-push' });
});

test.each([
  ['PowerShell in UTF-16', 'pwsh a.ps1', marked('Write-Host "déjà"\r\n', 'utf16le')],
  ['Windows-1252', 'sh a.sh', iconv.encode('# José\nprintf "café\\n"\n', 'cp1252')],
  ['Shift_JIS', 'sh a.sh', iconv.encode('# 機能の一覧表\necho "設定を表示します"\n', 'Shift_JIS')],
  ['a compiled program', './a', '\x7fELF\x02\x01\x01\0\ngit push\n'],
])('lets a harmless script pass: %s', (_, command, content) => {
  expect(verdictOn(command, content).verdict).toBe('allow');
});

test('finds the push in a package.json with a comment and a trailing comma', () => {
  const { check } = repository({ 'package.json': '// Ours\n{ "scripts": { "ship": "git push", } }' });
  expect(check('bun run ship').rule).toBe('git-push');
});

import { createElement } from 'react';
import { expect, test } from 'vitest';
import { createStore } from 'zustand';
import { TextField } from '../../../src/clients/console/components/text-field.tsx';
import { InkSheet } from '../../../src/clients/console/drawing/ink-sheet.tsx';
import { flushReact } from '../../../src/clients/console/drawing/ink-streams.ts';
import { ConsoleContext } from '../../../src/clients/console/hooks.ts';
import { editorOf } from '../../../src/clients/console/input/editor.ts';
import { colab } from '../../../themes/colab.ts';

test("a field's TextInput types and deletes at the editor's cursor, before the call returns", () => {
  const sheet = new InkSheet();
  const value = { store: createStore(() => ({ theme: colab })) };
  let editor = { ...editorOf('a😀c'), cursor: 3 };
  const onChange = (edited) => {
    editor = edited;
  };
  for (const input of ['\x7f', '世', 'b']) {
    const field = createElement(TextField, { label: '> ', editor, width: 20, maxRows: 1, onChange });
    sheet.update(createElement(ConsoleContext, { value }, field), { x: 0, y: 0, width: 22, height: 1 });
    flushReact();
    sheet.type(input);
  }
  expect(editor).toMatchObject({ text: 'a世bc', cursor: 3 });
});

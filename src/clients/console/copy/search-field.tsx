import type { ReactNode } from 'react';
import { useWidth } from '../components/lines.tsx';
import { TextField } from '../components/text-field.tsx';
import { useApp, useConsole } from '../hooks.ts';
import { editorOf } from '../input/editor.ts';
import { setCopyMode } from './actions.ts';

const LABEL = 'Search: ';

/** The text that copy mode searches for. The cursor stays in the pane, so the field is edited only at its end. */
export function SearchField(): ReactNode {
  const app = useApp();
  const query = useConsole(({ copy }) => copy?.query);
  return (
    <TextField
      label={LABEL}
      editor={editorOf(query)}
      width={useWidth() - LABEL.length - 2}
      maxRows={1}
      onChange={({ text }) => setCopyMode(app, { query: text })}
    />
  );
}

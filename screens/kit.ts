// What screens are built from, in one import.
export {
  agentColor,
  joinLines,
  nameLabel,
  stateLabel,
  unguardedLabel,
} from '../src/clients/console/components/agent-labels.ts';
export { type Fact, Facts, Section } from '../src/clients/console/components/facts.tsx';
export { BlankLine, Lines, Paragraph, Row, useWidth } from '../src/clients/console/components/lines.tsx';
export { messageLines } from '../src/clients/console/components/message.ts';
export { contentSize, Panel } from '../src/clients/console/components/panel.tsx';
export { runCommand, runCommandWithText } from '../src/clients/console/composer/submit.ts';
export { button, openDialog, openPrompt, openQuestion, openTextDialog } from '../src/clients/console/dialogs/open.ts';
export { useSheetSize } from '../src/clients/console/drawing/ink-sheet.tsx';
export { clamp, type Rect, type Size } from '../src/clients/console/drawing/rect.ts';
export { useApp, useAppearance, useComputed, useConsole, useQuery } from '../src/clients/console/hooks.ts';
export { Detail } from '../src/clients/console/lists/detail.tsx';
export { ListDetail } from '../src/clients/console/lists/list-detail.tsx';
export { listStateOf, revealItem, updateList } from '../src/clients/console/lists/list-state.ts';
export { useFilterText, useList } from '../src/clients/console/lists/use-list.ts';
export type { App, Screen } from '../src/clients/console/model.ts';
export { type Query, query } from '../src/clients/console/queries.ts';
export { declareKeys, useKeys, useWheel } from '../src/clients/console/screen-input.ts';
export type { Appearance } from '../src/clients/console/state.ts';
export {
  alignLeftAndRight,
  fit,
  type Line,
  restyle,
  type Span,
  span,
  truncate,
} from '../src/clients/console/text/spans.ts';
export { wrap, wrapHard } from '../src/clients/console/text/wrap.ts';
export { showToast } from '../src/clients/console/toast.ts';

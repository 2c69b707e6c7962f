export { runCommand, runCommandWithText } from '../../src/clients/console/composer/submit.ts';
export { copyToClipboard } from '../../src/clients/console/desktop.ts';
export {
  button,
  openDialog,
  openPrompt,
  openQuestion,
  openTextDialog,
} from '../../src/clients/console/dialogs/open.ts';
export { listStateOf, revealItem, updateList } from '../../src/clients/console/lists/list-state.ts';
export type { App } from '../../src/clients/console/model.ts';
export { focusComposer, focusPane } from '../../src/clients/console/panes/actions.ts';
export { showToast } from '../../src/clients/console/toast.ts';

import { LAYOUTS } from '../../../api/records/console-view.ts';
import type { Stroke } from '../input/key.ts';
import { chatWidth, type Divider, dashboardLayout, movedCuts } from '../layout.ts';
import type { App } from '../model.ts';
import { showToast } from '../toast.ts';
import { encodeKey, encodePaste } from './encode-input.ts';

const RESIZE_STEP = 4;

export function focusPane(app: App, agent: string | undefined): void {
  if (agent === undefined) return;
  leaveCopyMode(app);
  app.set({ screen: 'dashboard', focus: 'pane', pane: agent });
}

export function focusComposer(app: App): void {
  leaveCopyMode(app);
  app.set({ screen: 'dashboard', focus: 'composer' });
}

/** The pane that the pane keys act on. */
export function chosenPane({ state: { agents, pane } }: Pick<App, 'state'>): string | undefined {
  return (agents.find(({ name }) => name === pane) ?? agents[0])?.name;
}

/** Shows the pane of the first of these agents, if none of them is in view and the composer has the keyboard. */
export function showPaneOf(app: App, names: string[]): void {
  const { agents, focus } = app.state;
  const first = agents.find(({ name }) => names.includes(name));
  const isShown = dashboardLayout(app.state).panes.some(({ agent }) => names.includes(agent));
  if (first && !isShown && focus === 'composer') app.set({ pane: first.name });
}

export function cyclePanes(app: App, step: number): void {
  const { agents, focus } = app.state;
  const index = agents.findIndex(({ name }) => name === chosenPane(app));
  focusPane(app, agents.at((index + (focus === 'pane' || step < 0 ? step : 0)) % agents.length)?.name);
}

export function toggleZoom(app: App): void {
  if (!app.state.zoomed) focusPane(app, chosenPane(app));
  app.set({ zoomed: !app.state.zoomed });
}

export function moveChatDivider(app: App, direction: number): void {
  setChatWidth(app, chatWidth(app.state) + direction * RESIZE_STEP);
}

export function setChatWidth(app: App, width: number): void {
  const { size } = app.state;
  app.set({ split: chatWidth({ split: width / size.width, size }) / size.width });
}

export function typeInPane(app: App, event: Stroke): void {
  const agent = chosenPane(app);
  if (agent === undefined) return;
  if (app.state.agents.some(({ name, state }) => name === agent && state === 'exited')) {
    showToast(app, `${agent} has exited, so its pane takes no keys. /restart ${agent} starts it again.`);
    return;
  }
  const modes = app.panes.get(agent)?.modes;
  const data = event.type === 'key' ? encodeKey(event, modes) : encodePaste(event.text, modes);
  app.attempt(() => app.client.call('panes.input', { agent, data }));
}

export function leaveCopyMode(app: App): void {
  if (app.state.focus === 'copy') app.set({ focus: app.state.copy?.returnTo ?? 'pane', copy: undefined });
}

/** Moves the divider under the chosen pane or, for the lowest pane, the divider above it. */
export function moveRowDivider(app: App, direction: number): void {
  const { panes, dividers } = dashboardLayout(app.state);
  const rect = panes.find(({ agent }) => agent === chosenPane(app))?.rect;
  const inColumn = dividers.filter((divider) => divider.axis === 'y' && divider.rect.x === rect?.x);
  const divider = inColumn.find((each) => each.rect.y >= (rect?.y ?? 0)) ?? inColumn.at(-1);
  if (divider) moveDivider(app, divider, divider.rect.y + 1 + direction * 2);
}

export function moveDivider(app: App, divider: Divider, position: number): void {
  app.set({ cuts: { ...app.state.cuts, [divider.key]: movedCuts(divider, position) } });
}

export function cycleLayout(app: App): void {
  const layout = LAYOUTS[(LAYOUTS.indexOf(app.state.layout) + 1) % LAYOUTS.length] ?? 'auto';
  app.set({ layout, zoomed: false });
  showToast(app, `Layout: ${layout}`);
}

import type { App, Binding } from '../model.ts';
import { isOnDashboard } from '../state.ts';
import { button, openDialog, openQuestion, questionDialog } from './open.ts';

export function offerToLeave(app: App): void {
  const { isDemo, focus } = app.state;
  const dialog = isDemo
    ? questionDialog('End the demo?', 'Its agents stop, and its repository is deleted.', [
        button('y', 'end it', () => app.detach()),
      ])
    : questionDialog(
        'Leave colab?',
        'Detach leaves the agents running, and "colab" brings you back. Stop ends them all.',
        BUTTONS,
      );
  // Ctrl+C is also pressed from habit, to clear a line that was empty already.
  openDialog(app, { ...dialog, closesOnTyping: isOnDashboard(app.state) && focus === 'composer' });
}

const BUTTONS: Binding[] = [
  button('d', 'detach', (app) => app.detach()),
  button('s', 'stop everything', (app) => {
    openQuestion(app, 'Stopping', 'The agents are being ended.', []);
    return app.client.call('hub.stop', {});
  }),
];

export {
  agentColor,
  joinLines,
  nameLabel,
  stateLabel,
  unguardedLabel,
} from '../../src/clients/console/components/agent-labels.ts';
export { messageLines } from '../../src/clients/console/components/message.ts';
export type { Appearance } from '../../src/clients/console/state.ts';
export { fit, type Line, restyle, type Span, span, truncate } from '../../src/clients/console/text/spans.ts';
export { wrap, wrapHard } from '../../src/clients/console/text/wrap.ts';

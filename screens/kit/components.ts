export { type Fact, Facts, Section } from '../../src/clients/console/components/facts.tsx';
export { BlankLine, Lines, Paragraph, Row } from '../../src/clients/console/components/lines.tsx';
export { contentSize, Panel } from '../../src/clients/console/components/panel.tsx';
export type { Rect, Size } from '../../src/clients/console/drawing/rect.ts';
export { Detail } from '../../src/clients/console/lists/detail.tsx';
export { ListDetail } from '../../src/clients/console/lists/list-detail.tsx';
export type { Screen } from '../../src/clients/console/model.ts';

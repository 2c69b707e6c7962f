export { useWidth } from '../../src/clients/console/components/lines.tsx';
export { useSheetSize } from '../../src/clients/console/drawing/ink-sheet.tsx';
export { useApp, useAppearance, useConsole, useQuery } from '../../src/clients/console/hooks.ts';
export { useFilterText, useList } from '../../src/clients/console/lists/use-list.ts';
export { type Query, query } from '../../src/clients/console/queries.ts';
export { declareKeys, useKeys, useWheel } from '../../src/clients/console/screen-input.ts';

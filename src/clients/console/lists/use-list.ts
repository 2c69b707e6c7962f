import { useEffect } from 'react';
import { useApp, useConsole } from '../hooks.ts';
import { listStateOf, updateList } from './list-state.ts';

/** A list's items after the filter, and which of them is selected. */
export interface List<Item> {
  items: Item[];
  selected: Item | undefined;
  isLoading: boolean;
  getKey(item: Item): string;
}

interface ListOptions<Item> {
  getKey(item: Item): string;
  /** The text that the filter looks in. Without it, the caller has applied the filter. */
  getText?(item: Item): string;
}

/** `allItems` is undefined while it loads. */
export function useList<Item>(allItems: Item[] | undefined, { getKey, getText }: ListOptions<Item>): List<Item> {
  const words = useFilterText().toLowerCase().split(/\s+/).filter(Boolean);
  const selectedKey = useConsole((state) => listStateOf(state).selected);
  const matches = (item: Item): boolean => words.every((word) => getText?.(item).toLowerCase().includes(word) ?? true);
  const items = allItems?.filter(matches) ?? [];
  const selected = items.find((item) => getKey(item) === selectedKey) ?? items[0];
  usePinnedSelection(selectedKey === undefined && selected !== undefined ? getKey(selected) : undefined);
  return { items, selected, isLoading: !allItems, getKey };
}

export function useFilterText(): string {
  return useConsole((state) => listStateOf(state).filter.text);
}

/** Selects the first item once the list is current, so that the selection holds while other items arrive above it. */
function usePinnedSelection(firstKey: string | undefined): void {
  const app = useApp();
  const answers = useConsole((state) => firstKey !== undefined && state.answers);
  useEffect(() => {
    if (answers && !app.sync.isRefreshing) updateList(app, { selected: firstKey, chosen: false });
  }, [app, answers, firstKey]);
}

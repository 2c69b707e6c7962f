type Child = Node | string | false | null | undefined;

/** `el('p.muted', 'text')`. A string always becomes a text node, so nothing from an agent is ever markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  selector: Tag | `${Tag}.${string}`,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag as Tag);
  element.classList.add(...classes);
  for (const child of children) if (child) element.append(child);
  return element;
}

export function link(classes: string, route: string[], ...children: Child[]): HTMLAnchorElement {
  return Object.assign(el(`a.${classes}`, ...children), { href: hashOf(route) });
}

export function hashOf(route: string[]): string {
  return `#/${route.map(encodeURIComponent).join('/')}`;
}

export function emptyState(title: string, advice: string): HTMLElement {
  return el('div.empty', el('h2', title), el('p', advice));
}

/** Returns a function that shows items in `parent`. An unchanged item keeps its node, with what was typed in it. */
export function keyedList<Item>(
  parent: HTMLElement,
  draw: (item: Item) => HTMLElement,
  whenEmpty?: HTMLElement,
): (items: Item[]) => void {
  let drawn = new Map<string, HTMLElement>();
  return (items) => {
    drawn = new Map(
      items.map((item) => {
        const key = JSON.stringify(item);
        return [key, drawn.get(key) ?? draw(item)];
      }),
    );
    const nodes: Element[] = drawn.size === 0 && whenEmpty ? [whenEmpty] : [...drawn.values()];
    for (const child of [...parent.children]) if (!nodes.includes(child)) child.remove();
    for (const [index, node] of nodes.entries())
      if (parent.children[index] !== node) parent.insertBefore(node, parent.children[index] ?? null);
  };
}

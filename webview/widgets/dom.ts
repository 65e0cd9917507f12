// Strings become text nodes and never markup, so users' text stays text.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Leaves equal text alone, which keeps a selection in it. */
export function setText(node: Element, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** Hides the element where there is no text. */
export function showText(node: HTMLElement, text: string | undefined): void {
  setText(node, text ?? '');
  node.hidden = !text;
}

/** A container's children, one for each key, which are kept from one update to the next. */
export class Children<Child extends { element: HTMLElement }> {
  private byKey = new Map<string, Child>();

  constructor(
    private readonly container: HTMLElement,
    private readonly make: (key: string) => Child,
    private readonly dispose?: (child: Child) => void,
  ) {}

  get all(): Child[] {
    return [...this.byKey.values()];
  }

  /** Returns the children in the order of `keys`, which must differ. */
  sync(keys: string[]): Child[] {
    const before = this.byKey;
    this.byKey = new Map(keys.map((key) => [key, before.get(key) ?? this.make(key)]));
    for (const [key, child] of before) {
      if (this.byKey.has(key)) continue;
      this.dispose?.(child);
      child.element.remove();
    }
    const focused = document.activeElement;
    let next = this.container.firstElementChild;
    for (const child of this.byKey.values()) {
      if (child.element === next) next = next.nextElementSibling;
      else this.container.insertBefore(child.element, next);
    }
    // An element that moves loses the focus.
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
    return this.all;
  }

  /** For children that are told apart only by their place. */
  resize(count: number): Child[] {
    return this.sync(Array.from({ length: count }, (_, index) => String(index)));
  }
}

const drawn = new WeakMap<Element, string>();

/** Builds the content anew, but only when the data have changed. For content that holds no control. */
export function fill<Data>(container: Element, data: Data, build: (data: Data) => (Node | string)[]): void {
  const text = JSON.stringify(data);
  if (drawn.get(container) === text) return;
  drawn.set(container, text);
  container.replaceChildren(...build(data));
}

export function fillFacts(list: HTMLElement, facts: [string, string][]): void {
  fill(list, facts, () => facts.flatMap(([term, text]) => [element('dt', {}, term), element('dd', {}, text)]));
}

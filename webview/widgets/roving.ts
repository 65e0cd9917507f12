const MOVES: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  Home: -Infinity,
  End: Infinity,
};

/** Makes a container's children one stop for Tab, with the arrow keys moving among them. */
export function rove(container: HTMLElement, onMove?: (child: HTMLElement) => void): void {
  const children = (): HTMLElement[] => [...container.children] as HTMLElement[];
  const stopAt = (stop: Element | undefined): void => {
    for (const child of children()) child.tabIndex = child === stop ? 0 : -1;
  };
  const keepOneStop = (): void => stopAt(children().find((child) => child.tabIndex === 0) ?? children()[0]);
  keepOneStop();
  new MutationObserver(keepOneStop).observe(container, { childList: true });
  container.addEventListener('focusin', () => stopAt(children().find((child) => child.matches(':focus-within'))));
  container.addEventListener('keydown', (event) => {
    if (!(event.key in MOVES)) return;
    event.preventDefault();
    const all = children();
    const index = all.findIndex((child) => child.tabIndex === 0) + MOVES[event.key];
    const target = all[Math.max(0, Math.min(all.length - 1, index))];
    target.focus();
    onMove?.(target);
  });
}

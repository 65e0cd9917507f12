import { element } from './dom';
import { rove } from './roving';
import { button } from './toolkit';

/** A button that opens a list of commands. Each item has its key as the attribute `data-NAME`. */
export function menu<Key extends string>(
  label: string,
  name: string,
  items: Record<Key, string>,
  choose: (key: Key) => void,
): HTMLElement {
  const list = element('div', { role: 'menu', 'aria-label': label, hidden: '' });
  const opener = button(`${label} ▾`, name, () => setOpen(Boolean(list.hidden)));
  const wrapper = element('div', { class: 'menu' }, opener, list);
  const setOpen = (open: boolean): void => {
    list.hidden = !open;
    opener.setAttribute('aria-expanded', String(open));
    if (open) list.querySelector('button')?.focus();
  };
  const leave = (): void => {
    opener.focus();
    setOpen(false);
  };
  for (const key of Object.keys(items) as Key[]) {
    const item = element('button', { role: 'menuitem', [`data-${name}`]: key }, items[key]);
    item.addEventListener('click', () => {
      leave();
      choose(key);
    });
    list.append(item);
  }
  rove(list);
  opener.setAttribute('aria-haspopup', 'menu');
  setOpen(false);
  wrapper.addEventListener('keydown', ({ key }) => key === 'Escape' && leave());
  wrapper.addEventListener(
    'focusout',
    ({ relatedTarget }) => wrapper.contains(relatedTarget as Node) || setOpen(false),
  );
  return wrapper;
}

// The only file that imports the webview UI toolkit. It is archived; @vscode-elements/elements can take its place here.
import {
  type Checkbox,
  type Dropdown,
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
} from '@vscode/webview-ui-toolkit';
import { element, fill } from './dom';

provideVSCodeDesignSystem().register(vsCodeButton(), vsCodeCheckbox(), vsCodeDropdown(), vsCodeOption());

const control = (name: string, attributes: Record<string, string>, ...text: string[]): HTMLElement =>
  element(`vscode-${name}` as 'div', attributes, ...text);

export function button(label: string, action: string, onClick: () => void, primary = false): HTMLElement {
  const made = control('button', { 'data-action': action, appearance: primary ? 'primary' : 'secondary' }, label);
  made.addEventListener('click', onClick);
  return made;
}

export interface Toggle {
  element: HTMLElement;
  set(checked: boolean): void;
}

export function checkbox(label: string, name: string, onChange: (checked: boolean) => void): Toggle {
  const box = control('checkbox', { 'data-control': name }, label) as Checkbox;
  // The toolkit also reports the changes that `set` makes.
  let known = false;
  box.addEventListener('change', () => box.checked !== known && onChange((known = box.checked)));
  return { element: box, set: (checked) => (box.checked = known = checked) };
}

export interface Choice<Value> {
  element: HTMLElement;
  set(options: [Value, string][], value: Value): void;
}

export function dropdown<Value extends string>(
  label: string,
  name: string,
  onChange: (value: Value) => void,
): Choice<Value> {
  const wrapper = element('span', { class: 'choice' });
  const build = (options: [Value, string][], chosen: Value): HTMLElement => {
    const list = control('dropdown', { 'data-control': name, 'aria-label': label, title: label }) as Dropdown;
    for (const [value, text] of options) {
      list.append(control('option', value === chosen ? { value, selected: '' } : { value }, text));
    }
    list.addEventListener('change', () => onChange(list.value as Value));
    return list;
  };
  let latest: Parameters<Choice<Value>['set']>;
  const set = (options: [Value, string][], value: Value): void => {
    latest = [options, value];
    const list = wrapper.firstElementChild as Dropdown | null;
    if (list?.open) return;
    // The toolkit loses its value when options are replaced, so new options get a new list.
    const hadFocus = wrapper.matches(':focus-within');
    fill(wrapper, options, () => [build(options, value)]);
    const now = wrapper.firstElementChild as Dropdown;
    if (now === list && now.options.length > 0) now.value = value;
    else if (hadFocus) requestAnimationFrame(() => now.focus());
  };
  // An open list is left alone, and catches up when it closes.
  new MutationObserver(() => set(...latest)).observe(wrapper, { subtree: true, attributeFilter: ['open'] });
  return { element: wrapper, set };
}

/** Makes an element. Strings become text nodes, so nothing from a file is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(text: string, title: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", title, onclick }, text);
}

/** A drop-down list of [value, text] pairs. */
export function choice(
  label: string,
  options: readonly (readonly [string | number, string])[],
  onChoose: (value: string, list: HTMLSelectElement) => void,
): HTMLSelectElement {
  const list = element("select", { ariaLabel: label, title: label });
  list.append(...options.map(([value, text]) => new Option(text, String(value))));
  list.onchange = () => onChoose(list.value, list);
  return list;
}

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

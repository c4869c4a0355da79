import { button, element } from "../../report/charts/dom.js";

/** Shows a form over the page. Gives what was entered, or undefined if the user backs out. */
export function askForm(title: string, content: (Node | string)[]): Promise<FormData | undefined> {
  const submit = element("button", { value: "score", className: "primary" }, "Score");
  const actions = element(
    "p",
    { className: "actions" },
    submit,
    button("Cancel", "", () => dialog.close()),
  );
  const form = element("form", { method: "dialog" }, element("h2", {}, title), ...content, actions);
  const dialog = element("dialog", { ariaLabel: title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve(dialog.returnValue === submit.value ? new FormData(form) : undefined);
      dialog.remove();
    };
  });
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return element("label", { className: "field" }, element("span", {}, label), control);
}

/** A list of [value, text] pairs with `value` chosen. */
export function listOf(name: string, options: readonly (readonly [string, string])[], value = ""): HTMLSelectElement {
  return element("select", { name }, ...options.map(([own, text]) => new Option(text, own, false, own === value)));
}

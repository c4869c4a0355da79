import { button, element } from "../../report/charts/dom.js";

/**
 * Shows a form over the page. Gives what was entered, or undefined if the user backs out. Where `check` throws, the
 * form stays open and says why.
 */
export function askForm(
  title: string,
  content: (Node | string)[],
  verb = "Score",
  check?: (entered: FormData) => Promise<unknown>,
): Promise<FormData | undefined> {
  const submit = element("button", { value: verb.toLowerCase(), className: "primary" }, verb);
  const cancel = button("Cancel", "", () => dialog.close());
  const problem = element("p", { className: "warnings", role: "alert", hidden: true });
  const actions = element("p", { className: "actions" }, submit, cancel);
  const form = element("form", { method: "dialog" }, element("h2", {}, title), ...content, problem, actions);
  const dialog = element("dialog", { ariaLabel: title }, form);
  form.onsubmit = (event) => {
    if (!check) return;
    event.preventDefault();
    check(new FormData(form)).then(
      () => dialog.close(submit.value),
      ({ message }: Error) => Object.assign(problem, { textContent: message, hidden: false }),
    );
  };
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve(dialog.returnValue === submit.value ? new FormData(form) : undefined);
      dialog.remove();
    };
  });
}

export function checkbox(name: string, value: string, checked: boolean, title: string, note?: string): HTMLElement {
  const box = element("input", { type: "checkbox", name, value, checked });
  const explanation = note === undefined ? "" : element("span", { className: "note" }, note);
  return element("label", { className: "check" }, box, element("b", {}, title), explanation);
}

export function field(label: string, control: HTMLElement): HTMLElement {
  return element("label", { className: "field" }, element("span", {}, label), control);
}

/** A list of [value, text] pairs with `value` chosen. */
export function listOf(name: string, options: readonly (readonly [string, string])[], value = ""): HTMLSelectElement {
  return element("select", { name }, ...options.map(([own, text]) => new Option(text, own, false, own === value)));
}

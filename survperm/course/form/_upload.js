// The form's upload button. The file goes to Python as a message, so no widget's state holds it.

/** @param {{ model: any, el: HTMLElement }} context */
function render({ model, el }) {
  el.innerHTML = `<button type="button" class="jupyter-widgets jupyter-button widget-button">
    or upload</button><input type="file" hidden>`;
  const [button, input] = /** @type {[HTMLButtonElement, HTMLInputElement]} */ ([...el.children]);
  const limit = model.get("_megabytes");
  button.title = `Up to ${limit} MB`;
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", async () => {
    const [file] = input.files ?? [];
    if (!file) return;
    const content = file.size > limit * 1e6 ? [] : [await file.arrayBuffer()];
    model.send({ name: file.name }, undefined, content);
    input.value = ""; // or choosing the same file again would be no change
  });
}

export default { render };

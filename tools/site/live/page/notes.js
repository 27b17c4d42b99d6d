/**
 * Show a note at the foot of the page, with a button that acts on it and one that closes it.
 * @param {string} text
 * @param {string} label
 * @param {() => unknown} act
 */
export function showNote(text, label, act) {
  const note = document.createElement("aside");
  note.setAttribute("aria-label", label);
  note.innerHTML = `<p role="status"></p>
    <button type="button"></button><button type="button">Close</button>`;
  const [message, button, close] = note.children;
  document.querySelector("#survperm-notes")?.prepend(note);
  message.textContent = text;
  button.textContent = label;
  button.addEventListener("click", act);
  for (const each of [button, close]) each.addEventListener("click", () => note.remove());
  return note;
}

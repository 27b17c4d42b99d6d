// The bar's buttons, which a finger can press.
import { showNote } from "./notes.js";

const RUN_ALL = "notebook:run-all-cells";

/** @param {string} name */
const button = (name) =>
  /** @type {HTMLButtonElement} */ (document.querySelector(`#survperm-bar [name=${name}]`));

/**
 * @param {any} commands
 * @param {any} panel
 */
export function connectBar(commands, panel) {
  const [run, download] = [button("run"), button("download")];
  run.disabled = download.disabled = false;
  download.addEventListener("click", async () => {
    await panel.context.save(); // what is downloaded is the stored file
    await commands.execute("docmanager:download");
  });
  run.addEventListener("click", async () => {
    await panel.sessionContext.ready; // from then on, cells wait their turn while Python starts
    await commands.execute(RUN_ALL);
  });

  // Jupyter goes to the last cell when it runs them all. A reader wants to stay where they are.
  const notebook = panel.content;
  let place = 0;
  for (const type of ["pointerdown", "keydown"]) {
    addEventListener(type, () => (place = firstCellInView(notebook)), true);
  }
  /** @type {HTMLElement | undefined} */
  let failure;
  commands.commandExecuted.connect(async (/** @type {any} */ _, /** @type {any} */ command) => {
    if (command.id !== RUN_ALL) return;
    goTo(notebook, place);
    failure?.remove();
    await command.result.catch(() => {});
    const failed = notebook.widgets.findIndex(hasFailed);
    if (failed < 0) return;
    failure = showNote("The run stopped at a cell that gave an error.", "Show the cell", () =>
      goTo(notebook, failed),
    );
  });
}

/** @param {any} notebook */
function firstCellInView(notebook) {
  const { top } = notebook.node.getBoundingClientRect();
  const isInView = (/** @type {any} */ cell) => cell.node.getBoundingClientRect().bottom > top;
  return Math.max(notebook.widgets.findIndex(isInView), 0);
}

/** @type {(notebook: any, index: number) => void} */
function goTo(notebook, index) {
  notebook.activeCellIndex = index;
  notebook.scrollToItem(index, "start").catch(() => {}); // the reader has scrolled meanwhile
}

/** @param {any} cell */
const hasFailed = ({ model }) =>
  model.outputs?.toJSON().some((/** @type {any} */ output) => output.output_type === "error");

/** A menu obeys only an item that the pointer has moved over, and a still tap does not move. */
export function letTapsChooseFromMenus() {
  addEventListener(
    "pointerdown",
    (event) => {
      const item = event.target instanceof Element && event.target.closest(".lm-Menu-item");
      if (item) item.dispatchEvent(new PointerEvent("pointermove", event));
    },
    true,
  );
}

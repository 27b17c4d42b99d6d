// A note at the foot of a live lesson: how far Python has loaded, then how to begin.
(() => {
  /** @type {Record<string, string>} */
  const MESSAGES = {
    opening: "Opening the notebook…",
    fetching: "Fetching Python. Your browser keeps it for next time.",
    starting: "Starting Python. You can begin to read.",
    ready:
      "Python is ready: press Run all. Your edits are kept in this browser only. For a copy, " +
      "press Download.",
  };

  // The bar always has a value: an endless animation takes a slow computer's time from Python.
  /** @type {Record<string, number>} */
  const SHARE_DONE = { opening: 0.05, fetching: 0.15, starting: 0.8, library: 0.5 };
  const USUAL_BYTES = 37e6;

  const note = document.createElement("aside");
  note.id = "survperm-progress";
  note.setAttribute("aria-label", "Python");
  note.innerHTML = `<p role="status"></p><span></span><progress aria-label="Loading"></progress>
    <button type="button">Close</button>`;
  document.querySelector("#survperm-notes")?.append(note);
  const [message, amount, bar, close] = note.children;
  close.addEventListener("click", () => (note.hidden = true));

  let hasBegun = false; // once a cell has run, the learner needs no telling how

  /** @param {number} share */
  const fill = (share) => bar.setAttribute("value", String(share));

  /** @type {(stage: string, text?: string) => void} */
  function show(stage, text = MESSAGES[stage]) {
    note.dataset.stage = stage;
    note.hidden = stage === "ready" && hasBegun;
    message.textContent = text;
    fill(SHARE_DONE[stage] ?? 1);
  }

  /** @param {{stage?: string, bytes?: number, library?: string, error?: string, isKept?: boolean}} news */
  function hear({ stage, bytes, library, error, isKept }) {
    if (isKept) note.dataset.kept = ""; // the next start will be a quick one
    if (bytes && note.dataset.stage === "fetching") {
      const { fetching, starting } = SHARE_DONE;
      amount.textContent = `${Math.round(bytes / 1e6)} MB so far`;
      fill(fetching + 0.8 * (starting - fetching) * Math.min(bytes / USUAL_BYTES, 1));
    }
    if (error) show("failed", `Python did not start. Check the connection, and reload. ${error}`);
    if (library) hasBegun = true;
    if (stage) show(stage, library && `Fetching ${library}, which this step needs…`);
    if (stage === "starting") void announceKernel();
  }

  async function announceKernel() {
    const session = Reflect.get(window, "jupyterapp").shell.currentWidget.sessionContext;
    await session.ready;
    session.session.kernel.iopubMessage.connect(
      (/** @type {unknown} */ _, /** @type {{header: {msg_type: string}}} */ { header }) => {
        if (header.msg_type !== "execute_result" && header.msg_type !== "display_data") return;
        hasBegun = true;
        if (["starting", "ready"].includes(note.dataset.stage ?? "")) show("ready");
      },
    );
    // Answered only once Python is up, and has run any cells that were waiting.
    await session.session.kernel.requestIsComplete({ code: "" });
    if (note.dataset.stage === "starting") show("ready");
  }

  // The kernel keeps its worker to itself, so this is the one way to hear from start.js.
  window.Worker = class extends Worker {
    /** @param {ConstructorParameters<typeof Worker>} settings */
    constructor(...settings) {
      super(...settings);
      this.addEventListener("message", (event) => {
        if (!event.data?.survperm) return;
        event.stopImmediatePropagation();
        hear(event.data.survperm);
      });
    }
  };

  show("opening");
})();

// A saved widget is only the name of something in a kernel. Jupyter shows an error when that kernel
// has gone, although the output holds a picture too. This extension shows the picture instead.
//
// It is written by hand in the form that JupyterLab and JupyterLite load, so it needs no build.
(() => {
  const VIEW = "application/vnd.jupyter.widget-view+json";
  const STATE = "application/vnd.jupyter.widget-state+json";
  const STILL = "application/vnd.survperm.still+json"; // see marked_as_still in course/_browser.py
  const HOW = "run the cell: choose Run ▸ Run All Cells.";

  /** @typedef {any} Jupyter One of JupyterLab's objects, whose types are not installed. */

  /**
   * @param {HTMLElement} node
   * @param {Record<string, string | string[]>} bundle
   */
  function drawStill(node, bundle) {
    const text = (/** @type {string} */ type) => [bundle[type] ?? ""].flat().join("");
    const line = document.createElement("p");
    line.style.cssText = `margin: 0 0 0.5em; padding: 0.3em 0.6em;
      border-left: 4px solid var(--jp-brand-color1); background: var(--jp-layout-color2);
      color: var(--jp-content-font-color1); font-size: var(--jp-content-font-size1)`;
    node.replaceChildren(line);
    if (!bundle["image/png"]) {
      line.textContent = `This cell makes controls. To see them, ${HOW}`;
      return;
    }
    line.textContent = `This is a still picture. To use its controls, ${HOW}`;
    const picture = node.appendChild(new Image());
    picture.src = `data:image/png;base64,${text("image/png")}`;
    picture.alt = text("text/plain");
    picture.style.maxWidth = "100%";
  }

  /** @param {Jupyter} Widget */
  const renderer = (Widget) => ({
    id: "survperm-stills:renderer",
    rank: 0, // after a live widget, and before a bare picture
    rendererFactory: {
      safe: true,
      mimeTypes: [STILL],
      createRenderer() {
        const widget = new Widget();
        widget.addClass("survperm-still");
        widget.renderModel = async (/** @type {Jupyter} */ { data }) =>
          drawStill(widget.node, data);
        return widget;
      },
    },
  });

  /**
   * The outputs that name a widget.
   * @param {Iterable<Jupyter>} cells
   * @returns {Jupyter[]}
   */
  const widgetsIn = (cells) =>
    [...cells]
      .flatMap(({ outputs }) =>
        Array.from({ length: outputs?.length ?? 0 }, (_, index) => outputs.get(index)),
      )
      .filter((output) => output.type !== "stream" && VIEW in output.data);

  /**
   * Change what an output shows. That is no edit of the learner's, so nothing asks them to save.
   * @param {Jupyter} notebook
   * @param {Jupyter} output
   * @param {object} data
   */
  function showData(notebook, output, data) {
    const wasDirty = notebook.dirty;
    output.setData({ data });
    notebook.dirty = wasDirty;
  }

  /** @type {(notebook: Jupyter, output: Jupyter) => void} */
  function showStill(notebook, output) {
    const data = { [STILL]: {}, ...output.data }; // earlier editions saved no mark
    delete data[VIEW];
    showData(notebook, output, data);
  }

  /**
   * Show stills at once, since a kernel may be slow to answer. Then bring back the widgets that it
   * does have, as after a reload of the page.
   * @param {Jupyter} context
   * @param {Iterable<Jupyter>} cells
   */
  async function reopen({ model, sessionContext }, cells) {
    const stored = model.getMetadata("widgets")?.[STATE]?.state ?? {};
    const outputs = widgetsIn(cells).filter(({ data }) => !(data[VIEW].model_id in stored));
    const bundles = new Map(outputs.map((output) => [output, output.data]));
    if (!bundles.size) return;
    for (const output of outputs) showStill(model, output);
    await sessionContext.ready;
    const kernel = sessionContext.session?.kernel;
    const reply = await kernel?.requestCommInfo({ target_name: "jupyter.widget" });
    for (const [output, data] of bundles) {
      if (reply?.content.comms?.[data[VIEW].model_id]) showData(model, output, data);
    }
  }

  /** @param {Jupyter} context */
  async function watch(context) {
    await context.ready;
    const { model, sessionContext } = context;
    // Cells also arrive when the notebook is read from the disk again, or pasted into.
    model.cells.changed.connect((/** @type {Jupyter} */ _, /** @type {Jupyter} */ change) =>
      queueMicrotask(() => reopen(context, change.type === "add" ? change.newValues : [])),
    );
    sessionContext.statusChanged.connect((/** @type {Jupyter} */ _, /** @type {string} */ now) => {
      if (!["restarting", "autorestarting", "dead"].includes(now)) return;
      for (const output of widgetsIn(model.cells)) {
        if (output.data[STILL]?.outlivesPython === false) showStill(model, output);
      }
    });
    await reopen(context, model.cells);
  }

  const plugin = {
    id: "survperm-stills:plugin",
    autoStart: true,
    activate(/** @type {Jupyter} */ app) {
      app.docRegistry.addWidgetExtension("Notebook", {
        createNew: (/** @type {Jupyter} */ _, /** @type {Jupyter} */ context) =>
          void watch(context),
      });
    },
  };

  /** @type {Jupyter} The libraries that the application shares, by name and version. */
  let shared;
  const extensions = (/** @type {Jupyter} */ (window)._JUPYTERLAB ??= {});
  extensions["survperm-stills"] = {
    init: (/** @type {Jupyter} */ libraries) => (shared = libraries),
    async get(/** @type {string} */ module) {
      const [lumino] = Object.values(shared["@lumino/widgets"]);
      const { Widget } = (await lumino.get())();
      const offered = module === "./mimeExtension" ? renderer(Widget) : plugin;
      return () => ({ __esModule: true, default: offered });
    },
  };
})();

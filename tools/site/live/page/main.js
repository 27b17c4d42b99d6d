// What the course adds to JupyterLite's page for a notebook.
import { connectBar, letTapsChooseFromMenus } from "./bar.js";
import { followRenaming, offerOtherEdition } from "./editions.js";
import { sendGlossaryLinksToItsPage } from "./links.js";

/**
 * JupyterLite gives no sign when it has put its application on `window`.
 * @param {() => any} find
 */
async function once(find) {
  while (!find()) await new Promise((resolve) => setTimeout(resolve, 50));
  return find();
}

letTapsChooseFromMenus();
const app = await once(() => Reflect.get(window, "jupyterapp"));
await followRenaming(app.serviceManager.contents);
const panel = await once(() => app.shell.currentWidget);
await panel.context.ready;
connectBar(app.commands, panel);
sendGlossaryLinksToItsPage(panel.model);
await offerOtherEdition(app.serviceManager.contents, panel.context);

// A learner's own copy hides the site's lesson of the same name, and outlives a lesson's renaming.
// These lead from one edition to the other, and never overwrite a copy.
import { showNote } from "./notes.js";

/** @type {{edition: number, lessons: string[], renamed: Record<string, string>}} */
const course = JSON.parse(document.querySelector("#survperm-course")?.textContent ?? "");
const renamed = new Map(Object.entries(course.renamed));

const stemOf = (/** @type {string} */ path) => path.replace(/\.ipynb$/, "");
const addressOf = (/** @type {string} */ stem) => `?path=${encodeURIComponent(stem)}.ipynb`;

/**
 * @param {any} contents
 * @returns {Promise<string[]>} The site's notebooks and the learner's.
 */
async function stemsIn(contents) {
  const { content } = await contents.get("", { content: true });
  return content.map((/** @type {{path: string}} */ { path }) => stemOf(path));
}

/**
 * An old link leads to the lesson's new name, unless the learner has a copy under the old one.
 * @param {any} contents
 */
export async function followRenaming(contents) {
  const stem = stemOf(new URLSearchParams(location.search).get("path") ?? "");
  const lesson = renamed.get(stem);
  if (lesson && !(await stemsIn(contents)).includes(stem)) location.replace(addressOf(lesson));
}

/**
 * @param {any} contents
 * @param {any} context The open notebook's.
 */
export async function offerOtherEdition(contents, context) {
  const stem = stemOf(context.path);
  const edition = context.model.getMetadata("survperm")?.edition ?? 1;
  const lesson = course.lessons.includes(stem) ? stem : renamed.get(stem);
  if (!lesson) return;
  if (edition < course.edition) {
    showNote(
      "This is your copy from an earlier edition of the course. It still runs, and it will stay " +
        "among your files if you go on to the new one.",
      "Open the new edition",
      async () => {
        await context.save();
        if (lesson === stem) await context.rename(await freeName(contents, stem, edition));
        location.assign(addressOf(lesson));
      },
    );
    return;
  }
  const earlier = (await stemsIn(contents)).sort().findLast(
    (other) =>
      other.startsWith(`${stem} (edition `) ||
      (renamed.get(other) === stem && !course.lessons.includes(other)),
  );
  if (earlier && !context.model.getMetadata("survperm")?.hasSeenEarlier) {
    showNote(`Your work on the earlier edition is among your files: ${earlier}.`, "Open it", () =>
      open(addressOf(earlier)),
    );
    context.model.setMetadata("survperm", { edition, hasSeenEarlier: true }); // say it only once
  }
}

/** @type {(contents: any, stem: string, edition: number) => Promise<string>} */
async function freeName(contents, stem, edition) {
  const taken = await stemsIn(contents);
  let name = `${stem} (edition ${edition})`;
  for (let copy = 2; taken.includes(name); copy++) name = `${stem} (edition ${edition}) ${copy}`;
  return `${name}.ipynb`;
}

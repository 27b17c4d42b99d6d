// Note where the learner is, and show that and what they have solved, wherever lessons are listed.
/* global survpermMemory */
{
  /** @type {(selector: string) => HTMLElement[]} */
  const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];
  const lesson = all("main")[0]?.dataset.lesson;
  /** @type {(link: HTMLElement) => string[]} */
  const exercisesOf = (link) => link.dataset.exercises?.split(" ").filter(Boolean) ?? [];
  /** @type {(place: Place) => string} */
  const fragmentOf = ({ anchor }) => (anchor ? `#${encodeURIComponent(anchor)}` : "");
  /** @type {(names: string[], progress: Progress) => number} */
  const solved = (names, { answers }) => names.filter((name) => answers[name]?.isSolved).length;

  /** @type {(link: HTMLElement, progress: Progress) => void} */
  const showBesideLink = (link, progress) => {
    const names = exercisesOf(link);
    const count = solved(names, progress);
    const words = [];
    if (names.some((name) => progress.answers[name])) {
      words.push(`${count === names.length ? "✓ " : ""}${count} of ${names.length} solved`);
    }
    if (link.dataset.page === progress.place?.page && link.dataset.page !== lesson) {
      words.push("you stopped here");
    }
    link.querySelector(".progress")?.remove();
    if (!words.length) return;
    const mark = Object.assign(document.createElement("small"), { className: "progress" });
    mark.append(words.join(" · "));
    link.append(mark);
  };

  /** @type {(panel: HTMLElement, progress: Progress) => void} */
  const showWelcome = (panel, progress) => {
    const links = all("a[data-page]");
    // The address is the page's own, and never one taken from storage.
    const last = links.find((link) => link.dataset.page === progress.place?.page);
    const names = links.flatMap(exercisesOf);
    const onward = /** @type {HTMLAnchorElement} */ (panel.querySelector("a"));
    panel.hidden = !last && !names.some((name) => progress.answers[name]);
    onward.hidden = !last;
    let stopped = "";
    if (last && progress.place) {
      const { heading } = progress.place;
      stopped = `You stopped in “${last.firstChild?.textContent}”${heading && `, at “${heading}”`}. `;
      onward.href = last.dataset.page + fragmentOf(progress.place);
    }
    const tally = `You have solved ${solved(names, progress)} of the ${names.length} exercises.`;
    panel.querySelector("p")?.replaceChildren(stopped, tally);
  };

  const show = () => {
    const { state, progress } = survpermMemory.read();
    for (const link of all("a[data-page]")) showBesideLink(link, progress);
    for (const panel of all(".welcome")) showWelcome(panel, progress);
    for (const each of all("[data-memory]")) each.hidden = !each.dataset.memory?.includes(state);
  };

  const offerToGoOn = () => {
    const { place } = survpermMemory.read().progress;
    const heading = place && place.page === lesson && document.getElementById(place.anchor);
    if (!heading || location.hash) return;
    const link = Object.assign(document.createElement("a"), { href: fragmentOf(place) });
    link.append(heading.textContent ?? "");
    const note = Object.assign(document.createElement("p"), { className: "note stopped" });
    note.append("You stopped at: ", link);
    all("main h1")[0]?.after(note);
  };

  /** @type {(page: string) => void} */
  const followReading = (page) => {
    const headings = all("main h2[id], main h3[id]");
    /** @param {number} eye How far down the window the learner is looking. */
    const keepPlace = (eye) => {
      const heading = headings.findLast((each) => each.getBoundingClientRect().top <= eye);
      survpermMemory.update((progress) => {
        // The way back to the contents leads past the top of the lesson, which is no place to stop.
        if (!heading && progress.place?.page === page) return;
        progress.place = { page, anchor: heading?.id ?? "", heading: heading?.textContent ?? "" };
      });
    };
    let pause = 0;
    addEventListener("scroll", () => {
      clearTimeout(pause);
      pause = setTimeout(() => keepPlace(innerHeight / 3), 1000);
    });
    for (const kind of ["click", "input"]) {
      all("main")[0].addEventListener(kind, ({ target }) => {
        clearTimeout(pause);
        keepPlace(/** @type {Element} */ (target).getBoundingClientRect().top);
      });
    }
  };

  document.addEventListener("DOMContentLoaded", () => {
    if (lesson) {
      offerToGoOn();
      followReading(lesson);
    }
    for (const button of all("button.forget")) {
      button.addEventListener("click", () => {
        if (confirm("Clear your place, answers and predictions from this browser?")) {
          survpermMemory.clear();
          show();
        }
      });
    }
    show();
    // After the Back button, a change in another tab, and an answer on this page.
    for (const kind of ["pageshow", "storage", "submit"]) addEventListener(kind, show);
  });
}

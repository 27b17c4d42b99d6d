// Starts reveal.js. A classic script, so that a deck opens from a folder.
{
  const { Reveal, RevealNotes } = /** @type {any} */ (window);

  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0.02,
    maxScale: 4,
    center: false,
    display: "flex",
    hash: true,
    slideNumber: true,
    transition: "none",
    controlsTutorial: false,
    scrollActivationWidth: 0,
    defaultTiming: 0, // each slide has its own, but without this there is no pacing clock
    plugins: RevealNotes ? [RevealNotes] : [],
  });

  // reveal.js leaves the keys to a slider that has the focus, so a clicker would move the slider.
  addEventListener("pointerup", () => setTimeout(leaveSlider));
  addEventListener("keydown", ({ key }) => key.startsWith("Page") && leaveSlider(), true);

  function leaveSlider() {
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  }
}

// An explorer's controls choose among pictures that the build drew. Only the one shown is loaded.
(() => {
  /** @typedef {[address: string, width: number, height: number]} ImageFile */
  /** @typedef {[reading: string, wide: ImageFile, narrow: ImageFile | null]} Frame */

  /** @param {HTMLElement} root */
  function start(root) {
    /** @type {Frame[]} */
    const frames = JSON.parse(root.dataset.frames ?? "[]");
    /** @type {(HTMLInputElement | HTMLSelectElement)[]} */
    const controls = Array.from(root.querySelectorAll("input, select"));
    const image = root.querySelector("img");
    const source = root.querySelector("source");
    const status = root.querySelector("[role=status]");
    if (!image || !status) return;
    const samples = Number(root.dataset.samples);
    let sample = 0;
    let reading = status.textContent;

    const show = () => {
      let index = sample;
      for (const control of controls) {
        /** @type {string[]} */
        const stops = JSON.parse(control.dataset.stops ?? "[]");
        const place = Number(control.value);
        index = index * stops.length + place;
        if (control instanceof HTMLInputElement) {
          control.setAttribute("aria-valuetext", stops[place]);
          control.nextElementSibling?.replaceChildren(stops[place]);
        }
      }
      const [text, [wide], narrow] = frames[index];
      reading = text;
      root.classList.add("loading");
      if (source) source.srcset = narrow?.[0] ?? wide;
      Object.assign(image, { loading: "eager", src: wide });
    };

    // The reading waits for its picture, so that the two never disagree.
    /** @param {string | null} text */
    const say = (text) => {
      root.classList.remove("loading");
      if (status.textContent !== text) status.textContent = text;
    };
    image.addEventListener("load", () => say(reading));
    image.addEventListener("error", () => say(`The picture could not be loaded. ${reading}`));

    root.addEventListener("input", show);
    root.querySelector("button")?.addEventListener("click", () => {
      sample = (sample + 1) % samples;
      show();
    });
    root.querySelector("fieldset")?.removeAttribute("disabled");
  }

  for (const root of document.querySelectorAll("figure.explorer")) {
    if (root instanceof HTMLElement) start(root);
  }
})();

// Mark the page's exercises, and bring back the learner's answers and predictions.
/* global survpermJudge, survpermMemory */
{
  /** @type {(form: HTMLFormElement, progress: Progress) => void} */
  const setUpExercise = (form, progress) => {
    const { exercise: name = "", replies = "" } = form.dataset;
    const line = /** @type {HTMLElement} */ (form.querySelector(".reply"));
    const unsaved = /** @type {HTMLElement} */ (form.querySelector(".unsaved"));
    const typed = () => new FormData(form).getAll("answer").map(String);

    const mark = () => {
      const reply = survpermJudge(JSON.parse(replies), typed());
      const opening = document.createElement("b");
      opening.textContent = reply.opening;
      line.replaceChildren(opening, ` ${reply.message}`);
      line.dataset.correct = String(reply.correct);
      return reply.correct === true;
    };
    /** @type {(isChecked: boolean, isRight: boolean) => boolean} */
    const keep = (isChecked, isRight) =>
      survpermMemory.update(({ answers }) => {
        // To try a wrong answer afterwards, and read its reply, does not undo a solution.
        const isSolved = isRight || answers[name]?.isSolved === true;
        answers[name] = { given: typed(), isChecked, isSolved };
      });

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      unsaved.hidden = keep(true, mark());
    });
    form.addEventListener("input", () => {
      line.replaceChildren(); // a reply must not stand beside an answer that it was not about
      keep(false, false);
    });

    const earlier = progress.answers[name];
    if (!earlier) return;
    form.querySelectorAll("input").forEach((input, place) => {
      if (input.type === "radio") input.checked = input.value === earlier.given[0];
      else input.value = earlier.given[place] ?? "";
    });
    if (earlier.isChecked && form.checkValidity()) mark();
  };

  /** @type {(element: Element | null) => string} */
  const wordsOf = (element) => element?.textContent?.replace(/\s+/g, " ").trim() ?? "";

  /**
   * The first option opened is the prediction. It is kept by its words and the question's, so a
   * lesson may move it or reorder its options.
   * @type {(prediction: Element, progress: Progress) => void}
   */
  const setUpPrediction = (prediction, progress) => {
    const question = [...prediction.querySelectorAll(":scope > :not(details)")].map(wordsOf).join(" ");
    for (const summary of prediction.querySelectorAll("summary")) {
      const option = wordsOf(summary);
      const label = () => {
        const mark = Object.assign(document.createElement("small"), { className: "progress" });
        mark.append("your prediction");
        summary.append(" ", mark);
      };
      summary.addEventListener("click", () => {
        if (prediction.querySelector(".progress")) return;
        label();
        survpermMemory.update(({ predictions }) => (predictions[question] = option));
      });
      if (progress.predictions[question] === option) {
        label();
        summary.closest("details")?.setAttribute("open", "");
      }
    }
  };

  document.addEventListener("DOMContentLoaded", () => {
    const { progress } = survpermMemory.read();
    for (const form of document.querySelectorAll("form")) {
      if (form.dataset.exercise) setUpExercise(form, progress);
    }
    for (const each of document.querySelectorAll(".prediction")) setUpPrediction(each, progress);
  });
}

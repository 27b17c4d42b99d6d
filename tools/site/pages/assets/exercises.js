// Mark each exercise of the page.
/* global survpermJudge */
document.addEventListener("DOMContentLoaded", () => {
  for (const form of document.querySelectorAll("form")) {
    const line = form.querySelector(".reply");
    if (!line || !form.dataset.replies) continue;
    const replies = JSON.parse(form.dataset.replies);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const reply = survpermJudge(replies, new FormData(form).getAll("answer").map(String));
      const opening = document.createElement("b");
      opening.textContent = reply.opening;
      line.replaceChildren(opening, ` ${reply.message}`);
      line.setAttribute("data-correct", String(reply.correct));
    });
    // A reply must not stand beside an answer that it was not about.
    form.addEventListener("input", () => line.replaceChildren());
  }
});

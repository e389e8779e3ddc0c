// Statements that copy themselves, and answers that fade once their question has changed.
"use strict";
(() => {
  // The clipboard's own interface is missing on a plain HTTP address, as in many a laboratory's network.
  function copyByCommand(text) {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const done = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return done;
  }

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      return copyByCommand(text);
    }
  }

  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-copy]");
    if (!button) return;
    button.dataset.label ??= button.textContent;
    button.textContent = (await copy(button.dataset.copy)) ? button.dataset.copied : button.dataset.uncopied;
    setTimeout(() => (button.textContent = button.dataset.label), 2500);
  });

  const typedIn = (form) => String(new URLSearchParams(new FormData(form)));
  for (const form of document.querySelectorAll("form[data-asks]")) {
    const scope = form.querySelector(".found") ?? document;
    const asked = typedIn(form);
    // Sending a page's own question again loads nothing, so its answer must come back by itself.
    function compare() {
      const changed = scope !== document || typedIn(form) !== asked;
      for (const answer of scope.querySelectorAll("[data-answer]")) answer.inert = changed;
    }
    form.addEventListener("input", ({ target }) => target.name && compare());
    if (scope === document) addEventListener("pageshow", compare);
  }
})();

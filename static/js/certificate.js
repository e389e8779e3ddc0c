// The certificate's form. Corrections taken for errors would turn every corrected reading the wrong way.
"use strict";
(() => {
  const form = document.getElementById("certificate");
  const { states } = form.elements;
  const named = { error: /error|błąd|błęd|fehler/i, correction: /correction|poprawk|korrekt/i };
  let heading = "";

  function follow() {
    for (const head of form.querySelectorAll("th[data-key=stated]")) {
      head.textContent = `${form.dataset[states.value]}, ${head.dataset.in}`;
    }
    const kinds = Object.keys(named).filter((kind) => named[kind].test(heading));
    const differs = kinds.length === 1 && kinds[0] !== states.value;
    const note = document.getElementById("other-sign");
    note.textContent = differs ? note.dataset[kinds[0]] : "";
    note.hidden = !differs;
  }

  form.addEventListener("labcalc:pasted", ({ detail }) => {
    heading = detail.heading || heading;
    follow();
  });
  states.addEventListener("change", follow);
  follow();
})();

// The model editor: sends the form as it is typed, and takes from the answer only what has changed.
"use strict";
(() => {
  const form = document.getElementById("editor");
  let edits = 0;
  let timer;
  let waiting = false;

  // Fields leave the page with their kind of component or their result, and may well come back.
  const typed = new Map();
  const textFields = (element) => element.querySelectorAll("textarea, input[type=text]");
  function remember(element) {
    for (const field of textFields(element)) typed.set(field.name, field.value);
    return element;
  }
  function recalled(element) {
    for (const field of textFields(element)) {
      if (field.value || !typed.get(field.name)) continue;
      field.value = typed.get(field.name);
      edited(0);
    }
    return element;
  }

  // The old row's fields are sent under the new name, and the answer brings the row as it should be.
  function rename({ from, to }) {
    const row = document.getElementById(`in-${from}`);
    document.getElementById(`in-${to}`).remove();
    for (const field of row.querySelectorAll("[name]")) field.name = field.name.replace(`in-${from}-`, `in-${to}-`);
    row.querySelector("[name=symbols]").value = to;
  }

  // Children that are already on the page stay as they are, with whatever was typed into them since.
  function reconcile(list, wanted) {
    const present = new Map([...list.children].map((child) => [child.id, child]));
    const children = [...wanted.children].map((fresh) => {
      const child = present.get(fresh.id) ?? recalled(fresh.cloneNode(true));
      child.hidden = fresh.hidden;
      return child;
    });
    for (const child of [...list.children]) if (!children.includes(child)) remember(child).remove();
    children.forEach((child, index) => list.children[index] === child || list.insertBefore(child, list.children[index]));
  }

  function patch(html) {
    const answer = new DOMParser().parseFromString(html, "text/html");
    for (const fresh of answer.querySelectorAll("[data-list], [data-live], .problem[id]")) {
      const current = document.getElementById(fresh.id);
      if (!current) continue;
      if (fresh.matches("[data-list]")) reconcile(current, fresh);
      else if (current.innerHTML !== fresh.innerHTML) current.innerHTML = fresh.innerHTML;
      if (fresh.matches(".problem")) mark(current);
    }
    document.dispatchEvent(new Event("labcalc:updated"));
  }

  function mark(problem) {
    const field = document.getElementById(problem.id.replace(/_error$/, ""));
    if (!field) return;
    field.ariaInvalid = problem.textContent ? "true" : null;
    field.setAttribute("aria-describedby", problem.id);
    if (problem.textContent) problem.closest("details")?.setAttribute("open", "");
  }

  async function refresh() {
    if (waiting) return;
    waiting = true;
    const sent = edits;
    const response = await fetch(location.pathname, {
      method: "POST",
      body: new URLSearchParams(new FormData(form)),
      headers: { "HX-Request": "true" },
    }).catch(() => null);
    const html = response?.ok && (await response.text().catch(() => null));
    waiting = false;
    if (sent !== edits) return refresh();
    if (!html) return document.dispatchEvent(new CustomEvent("labcalc:failed", { detail: { xhr: response } }));
    form.classList.remove("stale");
    patch(html);
  }

  function edited(delay) {
    edits += 1;
    form.classList.add("stale");
    clearTimeout(timer);
    timer = setTimeout(refresh, delay);
  }

  form.addEventListener("input", (event) => edited(event.target.matches("select, [type=checkbox], [type=radio]") ? 0 : 350));

  form.addEventListener("click", (event) => {
    const list = document.getElementById(event.target.dataset.addPart);
    if (list) {
      const keys = new FormData(form).getAll(list.id).map(Number);
      list.append(Object.assign(document.createElement("input"), { type: "hidden", name: list.id, value: Math.max(...keys) + 1 }));
    } else if (event.target.matches(".remove-part")) {
      event.target.closest(".input").querySelector("[data-add-part]").focus();
      event.target.closest(".part").remove();
    } else if (event.target.dataset.from) {
      rename(event.target.dataset);
      event.target.remove();
    } else return;
    form.dispatchEvent(new Event("input", { bubbles: true }));
  });

  // Enter in one of a hundred fields should not save and leave.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.defaultPrevented || event.target.closest(".grid")) return;
    if (event.ctrlKey || event.metaKey) form.requestSubmit();
    else if (event.target.matches("input")) event.preventDefault();
  });
})();

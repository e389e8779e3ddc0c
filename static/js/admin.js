// The admin site's search-as-you-type boxes have no name for a screen reader.
"use strict";
window.addEventListener("load", () => {
  for (const select of document.querySelectorAll("select.admin-autocomplete")) {
    for (const part of select.nextElementSibling.querySelectorAll("[role=combobox], [role=textbox]")) {
      part.ariaLabel = select.labels[0].textContent;
    }
  }
});

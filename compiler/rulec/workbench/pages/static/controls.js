// The few controls that HTML alone does not give.
"use strict";

function addRow(button) {
  const body = button.closest("fieldset").querySelector("tbody");
  const row = body.lastElementChild.cloneNode(true);
  const number = body.rows.length + 1;
  for (const control of row.querySelectorAll("input, select")) {
    control.name = control.name.replace(/\.\d+\./, `.${number}.`);
    control.id = control.name;
    control.ariaLabel = control.ariaLabel.replace(/\d+$/, number);
    control.value = "";
  }
  body.append(row);
  row.querySelector("input, select").focus();
}

function toggleNotes() {
  const notes = [...document.querySelectorAll("details.notes")];
  const open = notes.some((note) => !note.open);
  for (const note of notes) note.open = open;
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-row]")) addRow(target);
  if (target.matches("[data-unfold]")) toggleNotes();
});

// A result must not stand beside facts that it was not decided from.
document.addEventListener("input", ({ target }) => {
  if (target.form?.matches("[data-decided]")) document.getElementById("result").classList.add("outdated");
});

document.addEventListener("keydown", (event) => {
  const search = document.getElementById("q");
  const isTyping = event.target.matches("input, select, textarea");
  if (event.key === "/" && search && !isTyping && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    search.select();
    search.focus();
  }
});

// On a narrow screen the outline stands above the text, so it starts folded.
if (matchMedia("(max-width: 60rem)").matches) document.getElementById("outline")?.removeAttribute("open");

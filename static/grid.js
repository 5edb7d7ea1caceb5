// Worksheet habits for grids of inputs: Enter and the arrows move along a column, a column can be
// pasted, and leaving the page with something unsaved asks first.

const unsaved = new Set();
// A row is sent once a cell is left. Until then, this is the cell being typed in, with the text that it had.
let typing = null;

function columnOf(input) {
  const cells = document.querySelectorAll(`[data-column="${input.dataset.column}"]`);
  return [...cells].filter((cell) => !cell.closest("details:not([open])"));
}

document.addEventListener("keydown", (event) => {
  const input = event.target;
  // While an input method is composing Chinese, Enter and the arrows choose characters.
  if (!input.dataset?.column || event.isComposing || event.keyCode === 229) return;
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const inputs = columnOf(input).filter((cell) => cell.matches("input"));
  const next = inputs[inputs.indexOf(input) + step];
  if (!next) input.blur();
  (next ?? input).focus();
  (next ?? input).select();
});

document.addEventListener("paste", (event) => {
  const input = event.target;
  if (!input.dataset?.column || input.readOnly) return;
  const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  const rows = text.split(/\r?\n/);
  // Months and years often run across a sheet, so a series also takes one row.
  const values = rows.length === 1 && input.closest(".series") ? text.split("\t") : rows;
  if (values.length === 1 && !text.includes("\t")) return;
  event.preventDefault();
  const column = columnOf(input);
  const targets = column.slice(column.indexOf(input)).slice(0, values.length);
  const fits = targets.length === values.length && targets.every((cell) => cell.matches("input"));
  const refused = !fits || values.some((value) => value.includes("\t"));
  document.getElementById("paste-refused").hidden = !refused;
  if (refused) return;
  targets.forEach((cell, index) => (cell.value = values[index].trim()));
  targets.forEach((cell) => cell.dispatchEvent(new Event("change", { bubbles: true })));
});

// The references below this one that are blank although their row has a value.
function blankBelow(reference) {
  const column = columnOf(reference);
  const hasValue = (cell) =>
    [...cell.closest("tbody").querySelectorAll('[data-column="value"]')].some((each) => each.value ?? each.textContent);
  return column.slice(column.indexOf(reference) + 1).filter((cell) => !cell.value.trim() && hasValue(cell));
}

function fillDown(reference) {
  for (const cell of reference.value.trim() ? blankBelow(reference) : []) {
    cell.value = reference.value;
    cell.dispatchEvent(new Event("change", { bubbles: true }));
  }
  fillButton.hidden = true;
  reference.focus();
}

// One button serves the whole grid. It stands under the reference that was last typed in.
const fillButton = document.getElementById("fill-down");
const isReference = (input) => fillButton && input.dataset?.column === "reference";
fillButton?.addEventListener("click", () => fillDown(fillButton.previousElementSibling));

for (const type of ["focusin", "input"]) {
  document.addEventListener(type, ({ target }) => {
    if (!isReference(target)) return;
    if (target.nextElementSibling !== fillButton) target.after(fillButton);
    fillButton.hidden = !target.value.trim() || !blankBelow(target).length;
  });
}

for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target }) => {
    const holder = target.closest("tbody.entry, form#entry");
    if (holder && (type === "change" || holder.matches("form"))) unsaved.add(holder);
    if (target.name === "method") {
      document.querySelector(`details[data-method="${target.value}"]`)?.setAttribute("open", "");
    }
  });
}

for (const type of ["focusin", "change"]) {
  document.addEventListener(type, ({ target }) => {
    const entered = target === document.activeElement && target.matches("tbody.entry input");
    // Coming back from another window is no new start.
    if (entered && (type === "change" || typing?.cell !== target)) typing = { cell: target, text: target.value };
    else if (type === "change" && typing?.cell === target) typing = null;
  });
}

// The rows whose last save was refused or did not arrive. While there is one, the page does not say "Up to date".
const isRefused = (row) => row.querySelector(".error:not(.finding):not(:empty)") !== null;
const failed = new Set([...document.querySelectorAll("tbody.entry")].filter(isRefused));
for (const row of failed) unsaved.add(row);

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const row = detail.elt;
  if (!row.matches("tbody.entry")) return;
  for (const input of row.querySelectorAll("input[aria-describedby]")) {
    const message = document.getElementById(input.getAttribute("aria-describedby"));
    input.setAttribute("aria-invalid", message.textContent !== "");
  }
  if (detail.successful && !isRefused(row)) {
    unsaved.delete(row);
    failed.delete(row);
  } else {
    unsaved.add(row);
    failed.add(row);
  }
  document.getElementById("not-saved").hidden = failed.size === 0;
  document.getElementById("all-saved").hidden = failed.size > 0;
});

function forgetUnsaved() {
  unsaved.clear();
  typing = null;
}
document.addEventListener("submit", ({ target }) => target.id === "grid" && forgetUnsaved());
document.addEventListener("click", ({ target }) => target.closest("[data-discard]") && forgetUnsaved());

window.addEventListener("beforeunload", (event) => {
  const halfTyped = typing && typing.cell.value !== typing.text;
  if (halfTyped || [...unsaved].some((holder) => holder.isConnected)) event.preventDefault();
});

// A link pressed while a row is being saved waits for that save, instead of asking to discard it.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  const saving = () => document.querySelector("tbody.entry.htmx-request");
  if (!link || !saving() || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const timer = setInterval(() => {
    if (saving()) return;
    clearInterval(timer);
    location.assign(link.href);
  }, 20);
});

// So does the Save button, or it would send the row again with the version that the save replaces.
document.addEventListener(
  "submit",
  (event) => {
    if (event.target.id !== "grid" || !document.querySelector("tbody.entry.htmx-request")) return;
    event.preventDefault();
    setTimeout(() => event.target.requestSubmit(event.submitter?.isConnected ? event.submitter : null), 30);
  },
  true,
);

// Most rows' results are as they were, and replacing them would lay out the whole grid again.
document.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
  const fresh = detail.fragment.firstElementChild;
  if (fresh?.id.endsWith("-result") && fresh.innerHTML === detail.target.innerHTML) detail.shouldSwap = false;
});

// Nothing that a page does by itself takes away what is being typed or clicked in it.

function isEdited(field) {
  if (field.matches("select")) {
    const initial = [...field.options].findIndex((option) => option.defaultSelected);
    return field.selectedIndex !== Math.max(initial, 0) && field.options.length > 0;
  }
  if (field.matches("[type=checkbox], [type=radio]")) return field.checked !== field.defaultChecked;
  return field.value !== field.defaultValue;
}

function editedFields(selector = "input, select, textarea") {
  return [...document.querySelectorAll(`main :is(${selector})`)].filter(isEdited);
}

// A click lasts from pressing a button or a key until just after letting go. The page must hold still meanwhile.
let pressed = null;
let release;
for (const type of ["pointerdown", "keydown"]) {
  document.addEventListener(type, ({ target }) => {
    clearTimeout(release);
    pressed = target;
  });
}
for (const type of ["pointerup", "pointercancel", "keyup", "contextmenu", "blur"]) {
  window.addEventListener(type, () => {
    clearTimeout(release);
    release = setTimeout(() => (pressed = null), 100);
  });
}

async function stillness() {
  while (pressed) await new Promise((resolve) => setTimeout(resolve, 30));
}

// ---- New figures

// A reload would cancel a link that is being followed, so the new page is fetched and put in this one's place.
let refreshing = false;

function isInUse() {
  const typing = document.activeElement?.matches("main :is(input, select, textarea)");
  return typing || editedFields().length > 0 || document.querySelector("[data-unsaved]") !== null;
}

async function fetchPage() {
  try {
    const answer = await fetch(location.href);
    return answer.ok && !answer.redirected ? new DOMParser().parseFromString(await answer.text(), "text/html") : null;
  } catch {
    return null;
  }
}

async function refresh(poll) {
  if (refreshing) return;
  refreshing = true;
  const fresh = isInUse() ? null : await fetchPage();
  await stillness();
  refreshing = false;
  if (fresh && !isInUse()) {
    showInstead(fresh);
  } else {
    const notice = document.getElementById("outdated");
    notice.hidden = false;
    poll.replaceWith(notice);
  }
}

function showInstead(fresh) {
  const main = document.getElementById("main");
  const next = fresh.getElementById("main");
  const focused = main.contains(document.activeElement) ? document.activeElement : null;
  const opened = [...main.querySelectorAll("details[open] > summary")].map((summary) => summary.textContent);
  main.replaceChildren(...main.querySelectorAll(":scope > [data-message]"), ...next.childNodes);
  main.className = next.className;
  document.title = fresh.title;
  for (const summary of main.querySelectorAll("details > summary")) {
    if (opened.includes(summary.textContent)) summary.parentElement.open = true;
  }
  if (focused) sameAs(focused, main).focus({ preventScroll: true });
  htmx.process(main);
  document.dispatchEvent(new Event("tanpan:refreshed"));
  const loaded = [...document.scripts].map((script) => script.getAttribute("src"));
  for (const script of fresh.head.querySelectorAll("script[src]")) {
    const src = script.getAttribute("src");
    if (!loaded.includes(src)) document.head.append(Object.assign(document.createElement("script"), { src, async: false }));
  }
}

function sameAs(old, main) {
  const alike = (each) => (old.id ? each.id === old.id : each.textContent === old.textContent && each.href === old.href);
  return [...main.querySelectorAll(old.localName)].find(alike) ?? main;
}

// On the element itself, since an answer that comes after it has left the page does not reach the document.
document.addEventListener("htmx:beforeRequest", ({ target }) => {
  target.addEventListener("htmx:beforeOnLoad", interceptPoll);
});

function interceptPoll(event) {
  const { xhr, target, requestConfig, pathInfo } = event.detail;
  const poll = event.currentTarget;
  if (event.target !== poll) return;
  if (xhr.getResponseHeader("HX-Refresh") === "true") {
    event.preventDefault();
    if (poll.isConnected) refresh(poll);
  } else if (requestConfig.verb === "get" && pressed && target.contains(pressed)) {
    event.preventDefault();
    stillness().then(() => poll.isConnected && htmx.ajax("GET", pathInfo.requestPath, { source: poll }));
  }
}

// ---- A form that is saved in the background

// Its answer replaces more than was sent: other forms, and whatever was typed while it was under way.
const TEXTS = "textarea, input:not([type]), input[type=text]";
const formName = (field) => field.form?.getAttribute("id") ?? field.form?.getAttribute("action");
let carried = [];

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const { verb, elt, formData } = detail.requestConfig;
  if (verb !== "post" || elt.matches("tbody.entry")) return;
  const sent = (field) => field.form === elt.closest("form") && formData.get(field.name) === field.value;
  carried = editedFields(TEXTS)
    .filter((field) => detail.target.contains(field) && !sent(field))
    .map((field) => ({ form: formName(field), name: field.name, value: field.value }));
});

document.addEventListener("htmx:afterSettle", () => {
  for (const { form, name, value } of carried.splice(0)) {
    const field = [...document.getElementsByName(name)].find((each) => formName(each) === form);
    if (!field) continue;
    field.value = value;
    field.closest("details")?.setAttribute("open", "");
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

// ---- Leaving

// The grid and an entry's form keep their own account of what is unsaved, in grid.js.
let submitted = null;
document.addEventListener("submit", (event) => (submitted = event.defaultPrevented ? null : event.target));

window.addEventListener("beforeunload", (event) => {
  const wouldBeLost = ({ form }) =>
    form?.getAttribute("method") === "post" &&
    form !== submitted &&
    !form.matches("#grid, #entry") &&
    !form.querySelector("[type=password]");
  const texts = [...editedFields(TEXTS), ...document.querySelectorAll("textarea[data-unsaved]")];
  if (texts.some((field) => field.value.trim() && wouldBeLost(field))) event.preventDefault();
  submitted = null;
});

// ---- Kept text

// On its own page, each kept text can be given the name of its field.
for (const text of document.querySelectorAll(".unsaved[data-here] [data-field]")) {
  const field = [...document.getElementsByName(text.dataset.field)].find((each) => each.type !== "hidden");
  const named = field?.labels?.[0] ?? document.getElementById(field?.getAttribute("aria-labelledby"));
  const label = field?.getAttribute("aria-label") ?? named?.textContent.trim();
  if (label) text.prepend(Object.assign(document.createElement("small"), { textContent: label }), " ");
}

// Redraws the pathway as its form changes. What is tried goes into the address, so links and a reload keep it.

const lineup = document.getElementById("lineup");
const redrawButton = document.getElementById("redraw");
const PAUSE = 150;
let timer;
let underWay;

const valueOf = (field) => (field.type === "checkbox" ? (field.checked ? "on" : "") : field.value.trim());

function triedAddress() {
  const address = new URL(location.href);
  address.searchParams.delete("every-field");
  for (const field of lineup.querySelectorAll("[data-stored]")) {
    if (valueOf(field) === field.dataset.stored) address.searchParams.delete(field.name);
    else address.searchParams.set(field.name, valueOf(field));
  }
  return address;
}

function show(fresh) {
  for (const plot of document.querySelectorAll(".plot")) Plotly.purge(plot);
  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(part.id);
    if (!next) continue;
    const focused = [...part.querySelectorAll("a")].indexOf(document.activeElement);
    part.replaceChildren(...next.childNodes);
    part.querySelectorAll("a")[focused]?.focus({ preventScroll: true });
  }
  for (const field of lineup.querySelectorAll("[type=text][data-stored]")) {
    for (const name of ["aria-invalid", "aria-describedby"]) {
      const value = fresh.getElementById(field.id)?.getAttribute(name);
      if (value) field.setAttribute(name, value);
      else field.removeAttribute(name);
    }
    field.defaultValue = field.value; // the address has it, so leaving loses nothing
  }
  document.getElementById("verdict").textContent = document.querySelector(".chart h2").textContent;
  document.dispatchEvent(new Event("tanpan:refreshed"));
}

async function redraw() {
  underWay?.abort();
  const { signal } = (underWay = new AbortController());
  const address = triedAddress();
  lineup.parentElement.ariaBusy = "true";
  let fresh = null;
  try {
    const answer = await fetch(address, { signal });
    if (answer.ok) fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
  } catch {
    // Said below.
  }
  if (!pressed?.matches("input")) await stillness(); // a slider is dragged with the button down
  if (signal.aborted) return;
  const drawn = Boolean(fresh?.getElementById("drawn"));
  lineup.parentElement.ariaBusy = "false";
  document.getElementById("not-redrawn").hidden = redrawButton.hidden = drawn;
  if (!drawn) return;
  history.replaceState(null, "", address);
  show(fresh);
}

function redrawSoon() {
  clearTimeout(timer);
  timer = setTimeout(redraw, PAUSE);
}

for (const slider of lineup.querySelectorAll("[data-slides]")) {
  const field = document.getElementById(slider.dataset.slides);
  const follow = () => (slider.value = parseFloat(field.value) || 0);
  follow();
  slider.hidden = false;
  field.addEventListener("input", follow);
  slider.addEventListener("input", () => (field.value = slider.value));
}

for (const button of lineup.querySelectorAll("[data-fills]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    document.getElementById(button.dataset.fills).value = button.value;
    redraw();
  });
}

lineup.addEventListener("input", ({ target }) => {
  if (target.type === "checkbox") redraw();
  else if (target.matches("[data-stored], [data-slides]")) redrawSoon();
});

// Enter in a field presses the first button, which is this one. In the new scenario's name it saves that scenario.
redrawButton.hidden = true;
redrawButton.addEventListener("click", (event) => {
  event.preventDefault();
  if (document.activeElement.name === "copy") lineup.querySelector("[value=copy]").click();
  else redraw();
});

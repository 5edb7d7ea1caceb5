// What every page shares: menus that close, and a notice when a background request fails.

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (menu !== except) menu.open = false;
  }
}

document.addEventListener("click", (event) => closeMenus(event.target.closest("details.menu")));
document.addEventListener("focusin", (event) => closeMenus(event.target.closest("details.menu")));
document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  event.target.closest("details.menu")?.querySelector("summary").focus();
  closeMenus();
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.requestConfig.verb === "post") {
    if (!detail.successful) document.getElementById("offline").hidden = false;
  } else if (!detail.successful && detail.elt.isConnected && detail.xhr.status % 500 < 100) {
    // A page waiting for its figures keeps asking through a restart of the server.
    setTimeout(() => htmx.ajax("GET", detail.pathInfo.requestPath, { source: detail.elt }), 3000);
  }
});

// Signing in again in another tab changes the token, so each request takes the cookie's.
function csrfToken() {
  return document.cookie.match(/(?:^|; )tanpan_csrf=([^;]+)/)?.[1] ?? "";
}

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb !== "post") return;
  detail.parameters.csrfmiddlewaretoken = csrfToken();
  // A row of the grid is sent without its form, which says whose it is.
  const mark = document.querySelector("#grid [name=typed-by]");
  if (mark) detail.parameters[mark.name] = mark.value;
});
document.addEventListener("submit", ({ target }) => {
  if (target.elements.csrfmiddlewaretoken) target.elements.csrfmiddlewaretoken.value = csrfToken();
});

function offerTickAll() {
  for (const button of document.querySelectorAll("[data-tick]")) {
    button.hidden = false;
    button.addEventListener("click", () => {
      for (const box of button.form.querySelectorAll(`[name="${button.dataset.tick}"]`)) box.checked = true;
    });
  }
}
offerTickAll();
document.addEventListener("tanpan:refreshed", offerTickAll);

// A link may lead to something that is folded away.
function unfold() {
  const fold = document.getElementById(decodeURIComponent(location.hash.slice(1)))?.closest("details");
  if (fold) fold.open = true;
}
unfold();
addEventListener("hashchange", unfold);

// On a phone the side bar and the tabs run across, and a table may be cut exactly at a column's edge.
for (const here of document.querySelectorAll(":is(.side, .page > .tabs) [aria-current]")) {
  const show = () => here.parentElement.scrollTo(here.offsetLeft - (innerWidth - here.offsetWidth) / 2, 0);
  new ResizeObserver(show).observe(here.parentElement);
}

function watchScrolling() {
  for (const box of document.querySelectorAll(".scroll")) {
    const mark = () => box.classList.toggle("more", box.scrollLeft + box.clientWidth < box.scrollWidth - 4);
    box.addEventListener("scroll", mark, { passive: true });
    // A browser scrolls to a link that it tabs to only if none of it shows.
    box.addEventListener("focusin", ({ target }) => {
      if (target.matches("a:focus-visible")) target.scrollIntoView({ block: "nearest", inline: "nearest" });
    });
    new ResizeObserver(mark).observe(box);
  }
}
watchScrolling();
document.addEventListener("tanpan:refreshed", watchScrolling);

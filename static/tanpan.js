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
  if (detail.verb === "post") detail.parameters.csrfmiddlewaretoken = csrfToken();
});
document.addEventListener("submit", ({ target }) => {
  if (target.elements.csrfmiddlewaretoken) target.elements.csrfmiddlewaretoken.value = csrfToken();
});

for (const button of document.querySelectorAll("[data-tick]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    for (const box of button.form.querySelectorAll(`[name="${button.dataset.tick}"]`)) box.checked = true;
  });
}

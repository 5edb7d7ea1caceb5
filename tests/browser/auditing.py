"""What is asked of any one page: axe-core's WCAG 2.2 AA rules, no sideways scrolling, and the keyboard."""

from importlib.resources import files

from tests.browser.tours import settle

WIDTHS = (390, 1366)
AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8")
VIOLATIONS = """async () => (await axe.run({
    runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], resultTypes: ["violations"]
})).violations.map((each) => `${each.id} (${each.nodes.length}): ${each.nodes[0].html.slice(0, 160)}`)"""
UNFOLD = "for (const each of document.querySelectorAll('main details')) each.open = true"
CHARTS_FIT = """() => [...document.querySelectorAll(".plot")].every(
    (plot) => Math.abs(plot.querySelector(".main-svg")?.clientWidth - plot.clientWidth) < 2)"""
MENUS_OFF_SCREEN = """() => [...document.querySelectorAll("details.menu")].flatMap((menu) => {
    menu.open = true;
    const { left, right } = menu.querySelector("ul").getBoundingClientRect();
    menu.open = false;
    return left < 0 || right > innerWidth ? [`the menu ${menu.innerText} opens off the screen`] : [];
})"""

# A stop is judged when its key is released, by when the browser has scrolled to it.
WATCH_TAB = """() => {
    const name = (element) => element.outerHTML.slice(0, 120);
    const controls = [...document.querySelectorAll("a[href], button, input, select, textarea, summary, [tabindex='0']")]
        .filter((each) => each.checkVisibility() && !each.disabled && !each.closest("[aria-hidden=true]"));
    const stop = (element) => element.type === "radio" ? element.name : element;
    const reached = new Set(), faults = [];
    const judge = ({ target }) => {
        if (target === document.body || reached.has(stop(target))) return;
        reached.add(stop(target));
        if (getComputedStyle(target).outlineStyle === "none") faults.push(`shows no focus: ${name(target)}`);
        const seen = [...target.getClientRects()].some(({ left, right, top, bottom }) => {
            const x = (Math.max(left, 0) + Math.min(right, innerWidth)) / 2;
            const y = (Math.max(top, 0) + Math.min(bottom, innerHeight)) / 2;
            return target.contains(document.elementFromPoint(x, y));
        });
        if (!seen) faults.push(`is hidden while in focus: ${name(target)}`);
    };
    document.addEventListener("keyup", judge);
    window.keyboardFaults = () => {
        document.removeEventListener("keyup", judge);
        const missed = controls.filter((each) => each.isConnected && !reached.has(stop(each)));
        return [...faults, ...missed.map((each) => `Tab never reaches ${name(each)}`)].slice(0, 3);
    };
    controls[0]?.focus();
    // A date has a stop for each of its parts.
    return new Set(controls.map(stop)).size + 3 * document.querySelectorAll("[type=date]").length;
}"""


def keyboard_faults(page):
    stops = page.evaluate(WATCH_TAB)
    page.keyboard.press("Shift")
    for _ in range(stops - 1):
        page.keyboard.press("Tab")
    return page.evaluate("keyboardFaults()")


def faults_on(page, keyboard_width, picture=None):
    """At each width, with everything that folds unfolded. `picture` names the file for a width's screenshot."""
    settle(page)
    page.evaluate(AXE)
    faults = []
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_function(CHARTS_FIT)
        page.evaluate(UNFOLD)
        page.evaluate("scrollTo(0, 0)")
        if picture:
            page.screenshot(path=picture(width), full_page=True)
        found = page.evaluate(VIOLATIONS) + page.evaluate(MENUS_OFF_SCREEN)
        found += ["scrolls sideways"] * page.evaluate("document.documentElement.scrollWidth > innerWidth")
        found += keyboard_faults(page) if width == keyboard_width else []
        faults += [f"at {width} px, {fault}" for fault in found]
    return faults

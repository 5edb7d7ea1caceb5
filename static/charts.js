// Draws each figure that the server put in the page.

const CONFIG = { displayModeBar: false, showSendToCloud: false };
const NARROW = 480;
const ruler = document.createElement("canvas").getContext("2d");

// In two lines at most; the hover text and the table have all of it. Labels come with their markup escaped.
function wrapped(label, width) {
  const lines = [""];
  for (const piece of label.match(/&\w+;|[\w,.()/-]{1,16}|./gu) ?? []) {
    if (ruler.measureText((lines.at(-1) + piece).replace(/&\w+;/g, "&")).width > width) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines.slice(0, 2).join("<br>") + (lines.length > 2 ? "…" : "");
}

function draw(plot, figure, width) {
  const { data, layout } = JSON.parse(figure);
  layout.width = width;
  layout.font.family = getComputedStyle(document.body).fontFamily;
  if (data[0]?.orientation === "h") {
    ruler.font = `${layout.font.size}px ${layout.font.family}`;
    layout.yaxis.tickvals = data[0].y;
    layout.yaxis.ticktext = data[0].y.map((label) => wrapped(label, width * 0.45));
  }
  if (layout.xaxis.tickvals && width < NARROW) layout.xaxis.tickfont = { size: 10 };
  if (layout.showlegend && width < NARROW) {
    layout.height += 16 * data.length;
    layout.legend.maxheight = 30 * data.length;
  }
  Plotly.react(plot, data, layout, CONFIG);
}

function drawAll() {
  for (const plot of document.querySelectorAll(".plot")) {
    const figure = plot.querySelector("script").textContent;
    let drawn = 0;
    const fit = () => {
      if (plot.clientWidth && plot.clientWidth !== drawn) draw(plot, figure, (drawn = plot.clientWidth));
    };
    fit();
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(plot);
    matchMedia("print").addEventListener("change", fit);
  }
}
drawAll();
document.addEventListener("tanpan:refreshed", drawAll);

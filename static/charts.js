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

function linesOf(context, text, font, width) {
  context.font = font;
  const lines = [""];
  for (const piece of text.match(/[\w,.%()/-]{1,30}|./gu) ?? []) {
    if (context.measureText(lines.at(-1) + piece).width > width) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines.map((line) => ({ line, font }));
}

// The picture has the chart's title, unit and notes, and the page's cautions, since it will be seen without the page.
async function savePicture(card) {
  const WIDTH = 960, MARGIN = 20, LEADING = 22, SCALE = 2;
  const plot = card.querySelector(".plot");
  const { data, layout } = JSON.parse(plot.querySelector("script").textContent);
  const family = (layout.font.family = getComputedStyle(document.body).fontFamily);
  const height = layout.height;
  const drawing = new Image();
  drawing.src = await Plotly.toImage({ data, layout }, { format: "svg", width: WIDTH, height });
  await drawing.decode();
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d");
  const set = (parts, font) =>
    [...parts].flatMap((each) => linesOf(context, each.textContent.replace(/\s+/g, " ").trim(), `${font} ${family}`, WIDTH));
  const title = card.querySelector("h2");
  const above = [...set([title], "bold 18px"), ...set(card.querySelectorAll("figcaption .hint"), "13px")];
  const below = set([...card.querySelectorAll("p.hint"), ...document.querySelectorAll("[data-caption]")], "13px");
  canvas.width = (WIDTH + 2 * MARGIN) * SCALE;
  canvas.height = (height + 2 * MARGIN + (above.length + below.length) * LEADING) * SCALE;
  context.scale(SCALE, SCALE);
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(drawing, MARGIN, MARGIN + above.length * LEADING, WIDTH, height);
  context.fillStyle = layout.font.color;
  [...above, ...below].forEach(({ line, font }, index) => {
    context.font = font;
    context.fillText(line, MARGIN, MARGIN + (index + 0.7) * LEADING + (index < above.length ? 0 : height));
  });
  Object.assign(document.createElement("a"), { href: canvas.toDataURL(), download: `${title.textContent}.png` }).click();
}

document.addEventListener("click", ({ target }) => {
  if (target.matches(".save-picture")) savePicture(target.closest(".chart"));
});

function drawAll() {
  for (const button of document.querySelectorAll(".save-picture")) button.hidden = false;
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

// Draws each figure that the server put in the page.

const CONFIG = { displayModeBar: false, responsive: true, showSendToCloud: false };

for (const plot of document.querySelectorAll(".plot")) {
  const { data, layout } = JSON.parse(plot.querySelector("script").textContent);
  layout.font.family = getComputedStyle(document.body).fontFamily;
  Plotly.newPlot(plot, data, layout, CONFIG);
}

// Shows a text box of tab-separated cells as a grid, which takes a pasted table. The box is what the form sends.

const box = document.getElementById("cells");
const sheet = document.querySelector(".pasted table");
const LEAST_ROWS = 8;
const LEAST_COLUMNS = 8;
const MOST_SHOWN = 10000;

// A spreadsheet puts a cell in quotes when it holds a line break, a tab or a quote.
function cellsOf(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r?\n|\r|$)/g)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s*[\r\n\t]\s*/g, " "));
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows.at(-1).join("") ? rows : rows.slice(0, -1);
}

const cells = cellsOf(box.value);
const letters = (column) => (column < 26 ? "" : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
const widthOf = (rows) => rows.reduce((widest, row) => Math.max(widest, row.length), 0);

function store(row, column, text) {
  while (cells.length <= row) cells.push([]);
  cells[row][column] = text;
}

function fillBox() {
  const width = widthOf(cells);
  const written = (text = "") => (text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text);
  box.value = cells.map((row) => Array.from({ length: width }, (_, column) => written(row[column])).join("\t")).join("\n");
}

// A table too large for a grid stays in the box.
function draw() {
  const [height, width] = [Math.max(LEAST_ROWS, cells.length + 1), Math.max(LEAST_COLUMNS, widthOf(cells) + 1)];
  const fits = height * width <= MOST_SHOWN;
  box.parentElement.hidden = fits;
  sheet.parentElement.hidden = !fits;
  sheet.replaceChildren();
  for (let row = 0; fits && row < height; row++) {
    const line = sheet.insertRow();
    for (let column = 0; column < width; column++) {
      const input = Object.assign(document.createElement("input"), { value: cells[row]?.[column] ?? "" });
      input.setAttribute("aria-label", `${letters(column)}${row + 1}`);
      line.insertCell().append(input);
    }
  }
}

const placeOf = (input) => [input.closest("tr").rowIndex, input.closest("td").cellIndex];

sheet.addEventListener("input", ({ target }) => {
  store(...placeOf(target), target.value);
  fillBox();
});

sheet.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const [top, left] = placeOf(event.target);
  cellsOf(text).forEach((row, down) => row.forEach((cell, across) => store(top + down, left + across, cell)));
  fillBox();
  draw();
  sheet.rows[top]?.cells[left].firstChild.focus();
});

// Enter moves down, as in a worksheet, and does not send the form.
sheet.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  const [row, column] = placeOf(event.target);
  if (row + 1 === sheet.rows.length) draw();
  sheet.rows[row + 1]?.cells[column].firstChild.focus();
});

draw();

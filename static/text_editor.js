// The editor for officers' text: its buttons write the marks, and the server draws the preview.

const PAUSE = 350;

async function post(address, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  // As a background request, which fails instead of leading to the sign-in page.
  const headers = { "X-CSRFToken": csrfToken(), "HX-Request": "true" };
  const response = await fetch(address, { method: "POST", body, headers, redirect: "error" });
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

class Editor {
  constructor(root) {
    this.words = root.dataset;
    this.text = root.querySelector("textarea");
    this.status = root.querySelector(".editor-status");
    this.preview = root.querySelector(".text-preview");
    this.previews = 0;

    const tools = root.querySelector(".tools");
    const chooser = tools.querySelector("[type=file]");
    tools.hidden = false;
    tools.addEventListener("click", ({ target }) => {
      const tool = target.closest("button")?.dataset ?? {};
      if (tool.line) this.markLines(tool.line);
      if (tool.bold) this.embolden(tool.bold);
      if (tool.table) this.insertLines(`${tool.table}\n${tool.heads}\n| … | … |`, tool.table.replace(/^\S+ /, ""));
      if ("picture" in tool) chooser.click();
    });
    chooser.addEventListener("change", () => {
      if (chooser.files.length) this.upload(chooser.files[0]);
      chooser.value = "";
    });
    this.text.addEventListener("paste", (event) => this.paste(event));
    this.text.addEventListener("input", () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.showPreview(), PAUSE);
    });
  }

  // Typed in by execCommand where there is one, because only then does Undo take it back.
  replace(start, end, text) {
    this.text.focus();
    this.text.setSelectionRange(start, end);
    if (document.execCommand("insertText", false, text)) return;
    this.text.setRangeText(text, start, end, "end");
    this.text.dispatchEvent(new Event("input", { bubbles: true }));
  }

  lineEnd(from) {
    const end = this.text.value.indexOf("\n", from);
    return end < 0 ? this.text.value.length : end;
  }

  lineStart(from) {
    return this.text.value.slice(0, from).lastIndexOf("\n") + 1;
  }

  markLines(mark) {
    const { value, selectionStart, selectionEnd } = this.text;
    const start = this.lineStart(selectionStart);
    const end = this.lineEnd(Math.max(selectionStart, selectionEnd - 1));
    const lines = value.slice(start, end).split("\n");
    const marked = lines.every((line) => line.startsWith(mark));
    const changed = lines.map((line) => (marked ? "" : mark) + line.replace(/^(#{1,3}|-) /, ""));
    this.replace(start, end, changed.join("\n"));
  }

  embolden(example) {
    const { value, selectionStart: start, selectionEnd: end } = this.text;
    const chosen = value.slice(start, end) || example;
    if (value.slice(0, start).endsWith("**") && value.startsWith("**", end)) {
      this.replace(start - 2, end + 2, chosen);
      return;
    }
    const bold = chosen.replaceAll("**", "").replace(/^((?:#{1,3}|-) )?(.+)$/gm, "$1**$2**");
    this.replace(start, end, bold);
    if (bold === `**${chosen}**`) this.text.setSelectionRange(start + 2, start + 2 + chosen.length);
  }

  // Below the line that has the cursor, with the words that are to be replaced selected.
  insertLines(lines, example) {
    const at = this.lineEnd(this.text.selectionEnd);
    const inserted = `${at === this.lineStart(at) ? "" : "\n"}${lines}\n`;
    this.replace(at, at, inserted);
    const start = at + inserted.lastIndexOf(example);
    this.text.setSelectionRange(start, start + example.length);
  }

  // Excel offers its cells both as text and as a picture. The text is what we want, on lines of its own.
  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const [file] = event.clipboardData.files;
    const { selectionStart: start, selectionEnd: end } = this.text;
    if (!text && file) {
      event.preventDefault();
      this.upload(file);
    } else if (text.split("\n").filter((line) => line.includes("\t")).length > 1 && start !== this.lineStart(start)) {
      event.preventDefault();
      this.replace(start, end, `\n${text.replaceAll("\r\n", "\n")}`);
    }
  }

  async upload(picture) {
    if (picture.size > Number(this.words.mostBytes)) {
      this.status.textContent = this.words.tooLarge;
      return;
    }
    this.status.textContent = this.words.sending;
    try {
      const { mark, refusal } = await (await post(this.words.upload, { picture })).json();
      this.status.textContent = refusal ?? "";
      if (mark) this.insertLines(`${mark} ${this.words.caption}`, this.words.caption);
    } catch {
      this.status.textContent = this.words.failed;
    }
  }

  async showPreview() {
    const number = ++this.previews;
    try {
      const markup = await (await post(this.words.preview, { content: this.text.value })).text();
      if (number !== this.previews) return;
      this.preview.innerHTML = markup;
      if (this.status.textContent === this.words.failed) this.status.textContent = "";
    } catch {
      this.status.textContent = this.words.failed;
    }
  }
}

for (const root of document.querySelectorAll(".text-editor")) new Editor(root);

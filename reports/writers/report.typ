// Everything arrives as JSON and is set as plain strings, so nothing in it is read as markup.
#let data = json(bytes(sys.inputs.data))
#let ink = rgb("#1d2521")
#let accent = rgb("#14573f")
#let muted = rgb("#55605a")

#set text(font: "Noto Sans TC", size: 11pt, fill: ink, lang: data.language.at(0), region: data.language.at(1))
// The packaged font has neither a bold weight nor subscript digits.
#let bold(body, fill: ink) = text(fill: fill, stroke: 0.028em + fill, body)
#show regex("[₀-₉]"): it => sub(typographic: false, str(it.text.to-unicode() - 0x2080))

// Its quotation marks and dots are as wide as a Chinese character.
#show regex("[“”‘’·]"): it => if data.language.at(0) == "en" { text(font: "Libertinus Serif", it) } else { it }

#let point(pair) = pair.map(each => each * 1pt)

#let draw(drawing) = block(width: drawing.width * 1pt, height: drawing.height * 1pt, {
  set text(size: 8pt)
  set par(justify: false, leading: 0.4em)
  for (kind, x, y, ..rest) in drawing.shapes {
    if kind == "box" {
      let (width, height, colour) = rest
      place(top + left, dx: x * 1pt, dy: y * 1pt, rect(width: width * 1pt, height: height * 1pt, fill: rgb(colour)))
    } else if kind == "line" {
      let (x2, y2, colour, weight) = rest
      place(top + left, line(start: (x * 1pt, y * 1pt), end: (x2 * 1pt, y2 * 1pt), stroke: weight * 1pt + rgb(colour)))
    } else if kind == "area" {
      let (points, colour) = rest
      place(top + left, polygon(fill: rgb(colour), stroke: 0.3pt + white, ..points.map(point)))
    } else if kind == "path" {
      let (points, colour, dashed) = rest
      let pen = (paint: rgb(colour), thickness: 1.4pt, join: "round", dash: if dashed { (4pt, 2.5pt) })
      place(top + left, curve(stroke: pen, curve.move(point((x, y))), ..points.map(each => curve.line(point(each)))))
    } else {
      let (width, words, side) = rest
      let sides = (left: left, center: center, right: right)
      place(top + left, dx: x * 1pt, dy: y * 1pt, block(width: width * 1pt, align(sides.at(side), words)))
    }
  }
})

#let runs(spans) = spans.map(((words, heavy)) => if heavy { bold(words) } else { words }).join()

#let captioned(body, caption) = block(above: 18pt, below: 16pt, breakable: false, width: 100%, align(center, {
  body
  if caption != none { block(above: 8pt, text(size: 9.5pt, bold(caption))) }
}))

#let key-figures(figures) = block(above: 12pt, below: 14pt, breakable: false, grid(
  columns: (1fr,) * figures.len(),
  column-gutter: 6pt,
  inset: (x: 4pt, y: 10pt),
  align: center,
  fill: rgb("#f3f6f3"),
  ..figures.map(((label, figure, unit)) => {
    set par(justify: false, leading: 0.5em)
    set text(size: 9pt, fill: muted)
    stack(spacing: 8pt, label, text(size: 18pt, bold(figure, fill: accent)), unit)
  }),
))

// Lets a line break inside a word that would not fit on one.
#let loosened(word) = word.text.clusters().join(h(0pt))

#let tabulate((heads, widths, numeric, rows, starts, repeat)) = {
  set text(size: data.font_size * 1pt)
  set par(justify: false, leading: 0.5em)
  show regex("[A-Za-z0-9]{23,}"): loosened
  table(
    columns: (..widths.map(width => width * 1pt), 0pt),
    align: (x, y) => (if numeric.at(x, default: false) { right } else { left }) + horizon,
    inset: (x: data.padding * 1pt, y: 4.5pt),
    fill: (x, y) => if y == 0 { rgb("#e6efea") },
    stroke: (x, y) => (bottom: 0.4pt + rgb("#c9cec8")),
    ..if repeat { (table.header(..heads.map(bold), none),) } else {
      (..heads, "").map(head => table.cell(breakable: true, bold(head)))
    },
    // A column without width holds the first and the last rows together, so that none stands alone on a page.
    ..(0, ..starts, rows.len()).windows(2).map(((y, next)) => {
      table.cell(x: widths.len(), y: y + 1, rowspan: next - y, breakable: rows.at(y).last(), inset: 0pt, none)
    }),
    ..for (cells, depth, weight, tall) in rows {
      if weight == "heading" {
        (table.cell(colspan: widths.len(), fill: rgb("#f3f6f3"), bold(cells.at(0))),)
        continue
      }
      cells.enumerate().map(((x, cell)) => {
        let body = if weight == "" { cell } else { bold(cell) }
        if x == 0 and depth > 0 { body = pad(left: depth * data.indent * 1pt, body) }
        table.cell(breakable: tall, body)
      })
    },
  )
}

#if "drawings" in data {
  set page(width: auto, height: auto, margin: 2pt, fill: white)
  data.drawings.map(draw).join(pagebreak())
} else {
  let title = data.title.replace("\n", " ")
  set document(title: title, author: data.publisher, date: none)
  set page(
    paper: "a4",
    margin: (x: 2cm, y: 2.4cm),
    header: context text(size: 8.5pt, fill: muted, {
      if here().page() > 1 { title }
      h(1fr)
      if data.draft { bold(data.mark, fill: rgb("#a4262c")) } else { data.mark }
    }),
    footer: context if here().page() > 1 { align(center, text(size: 9pt, counter(page).display())) },
  )
  set par(justify: true, leading: 0.9em, spacing: 1.3em)
  show heading.where(level: 1): it => block(above: 30pt, below: 16pt, sticky: true, text(size: 17pt, bold(it.body, fill: accent)))
  show heading.where(level: 2): it => block(above: 20pt, below: 12pt, sticky: true, text(size: 12.5pt, bold(it.body)))
  show heading.where(level: 3): it => block(above: 16pt, below: 11pt, sticky: true, text(size: 11pt, bold(it.body, fill: accent)))
  show outline.entry: set text(size: 10.5pt)
  show outline.entry: set block(above: 7pt)
  show outline.entry.where(level: 1): set block(above: 10pt)
  show regex("[A-Za-z0-9]{70,}"): loosened

  align(center, {
    v(2fr)
    if data.logo != none {
      let (file, width, height) = data.logo
      image(file, width: width * 1pt, height: height * 1pt, alt: data.publisher)
      v(18pt)
    }
    text(size: 28pt, hyphenate: false, bold(data.title, fill: accent))
    v(18pt)
    line(length: 30%, stroke: 1.2pt + accent)
    v(18pt)
    data.cover.join(linebreak())
    v(3fr)
    text(size: 18pt, data.publisher)
    if data.bureau != "" { block(above: 14pt, text(size: 14pt, data.bureau)) }
    v(1fr)
  })
  pagebreak()
  outline(title: data.contents, depth: 2, indent: 1.5em)
  pagebreak()

  for (n, (kind, ..rest)) in data.blocks.enumerate() {
    let next = data.blocks.at(n + 1, default: (none,)).at(0)
    if kind == "heading" {
      heading(level: rest.at(0), rest.at(1))
    } else if kind == "table" {
      let (caption, continued, grids) = rest
      for (part, each) in grids.enumerate() {
        if caption != none {
          block(above: 16pt, below: 7pt, sticky: true, text(size: 9.5pt, bold(if part == 0 { caption } else { continued })))
        }
        let noted = next == "note" and part == grids.len() - 1
        let above = if caption == none { 12pt } else { 7pt }
        block(above: above, below: if noted { 7pt } else { 16pt }, sticky: noted and each.short, tabulate(each))
      }
    } else if kind == "figure" {
      let (caption, drawing) = rest
      block(above: 18pt, below: if next == "note" { 7pt } else { 16pt }, sticky: next == "note", captioned(draw(drawing), caption))
    } else if kind == "picture" {
      let (caption, file, width, height) = rest
      captioned(image(file, width: width * 1pt, height: height * 1pt, alt: caption), caption)
    } else if kind == "key figures" {
      key-figures(rest.at(0))
    } else if kind == "page break" {
      pagebreak(weak: true)
    } else if kind == "item" {
      block(above: 0.9em, below: if next == "item" { 0.9em } else { 1.3em }, list(runs(rest.at(0))))
    } else if kind == "note" {
      block(above: 7pt, below: 14pt, text(size: 8.5pt, fill: muted, runs(rest.at(0))))
    } else if kind == "reference" {
      par(justify: false, hanging-indent: 1.8em, text(size: 9.5pt, runs(rest.at(0))))
    } else {
      let short = rest.at(0).map(span => span.at(0).len()).sum() < 600
      block(sticky: next == "table" and short, par(runs(rest.at(0))))
    }
  }
}

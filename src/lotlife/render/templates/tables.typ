#let data = json(bytes(sys.inputs.document))
#set document(title: data.title, date: none)
#let shown(number, ..) = if "contents" in data { numbering("i", number) } else {
  str(number + data.first_page - 1)
}
#set page(paper: "a4", margin: (x: 20mm, y: 20mm), numbering: shown, header: context {
  // Name the table that runs on from the page before.
  let earlier = query(selector(<edge>).before(here()))
  if earlier.len() > 0 and earlier.last().value != none { emph(earlier.last().value + " (continued)") }
})
#set text(font: "Libertinus Serif", size: 10pt, number-width: "tabular")
#show heading: set text(size: 11pt)

#let panel(part) = {
  let side = part.stub.len()
  let depth = part.header.len()
  let headings = ()
  for (level, line) in part.header.enumerate() {
    let last = level == depth - 1
    headings += part.stub.map(name => if last { strong(name) } else { [] })
    headings += line.map(((words, span)) => table.cell(
      colspan: span,
      align: if span > 1 { center } else { right },
      stroke: if last { (:) } else { (bottom: 0.3pt) },
      strong(words),
    ))
  }
  set text(size: 9.5pt)
  align(center, table(
    columns: part.width,
    align: right,
    stroke: none,
    inset: (x, y) => (
      x: 5pt,
      top: if y <= depth or y - depth in part.blocks { 6pt } else { 2.6pt },
      bottom: if y < depth or y == depth + part.rows.len() - 1 { 4pt } else { 2.6pt },
    ),
    table.header(table.hline(stroke: 0.9pt), ..headings, table.hline(stroke: 0.5pt)),
    ..part.rows.join().map(((words, note)) => if note == "" { words } else { words + super(note) }),
    table.hline(stroke: 0.9pt),
  ))
}

#if "preface" in data [
  #text(size: 16pt, weight: "bold", data.title)

  #data.preface
]

// A long document is set in pieces, and its front pages last of all.
#if "contents" in data {
  for (words, number) in data.contents {
    block(spacing: 7pt, words + " " + box(width: 1fr, repeat(gap: 0.15em)[.]) + " " + str(number))
  }
} else if "preface" in data and data.panels.filter(each => each.begins).len() > 6 {
  outline(title: none)
}

#for each in data.panels {
  // A panel that fits on one page is kept on one.
  block(width: 100%, above: 20pt, breakable: each.panel.rows.len() > 46, {
    if each.begins {
      heading(each.heading)
      block(sticky: true, each.caption)
    } else {
      block(sticky: true, emph(each.heading + " (continued)"))
    }
    block(sticky: true, above: 0pt, below: 10pt, [#metadata(each.heading)<edge>])
    panel(each.panel)
    [#metadata(none)<edge>]
    for (letter, words) in each.notes { par(text(size: 9pt, super(letter) + " " + words)) }
  })
}

#for each in data.figures {
  block(width: 100%, above: 20pt, breakable: false, {
    align(center, image(bytes(each.svg), format: "svg", width: 90%, alt: each.caption))
    par(strong("Figure " + each.number + ". ") + each.caption)
  })
}

#let data = json(bytes(sys.inputs.document))
#let name = if data.identifier == none { data.title } else { data.title + " · Plan " + data.identifier }
#set document(title: name, date: none)
#set page(paper: "a4", margin: (x: 20mm, y: 17mm), footer: context {
  set text(size: 8pt)
  [#name #h(1fr) Made by lotlife #data.version · Page #counter(page).display("1 of 1", both: true)]
})
#set text(font: "Libertinus Serif", size: 10pt, number-width: "tabular", ligatures: false)
#set par(spacing: 7pt, leading: 5pt)
#show heading: set text(size: 11pt)
#show heading: set block(above: 11pt, below: 6pt)

#if data.saved_plan != none {
  pdf.attach(
    "plan-" + data.identifier + ".json",
    bytes(data.saved_plan),
    relationship: "source",
    mime-type: "application/json",
    description: "The saved plan, which lotlife reads from this PDF",
  )
}

// A word too long for its place breaks after its commas, or failing that anywhere.
#let breakable(word, longest) = if word.len() < longest { box(word) } else {
  word.matches(regex("[^,]{1,12},?|,")).map(piece => box(piece.text)).join()
}
#let wrapping(words) = {
  show regex("\S{40,}"): long => long.text.clusters().chunks(12).map(piece => box(piece.join())).join()
  words
}

#let blanks(names) = block(above: 20pt, breakable: false, grid(
  columns: names.map(_ => 1fr),
  column-gutter: 12pt,
  ..names.map(name => box(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 2pt), text(size: 8.5pt, name))),
))

#let ruled(each, rows) = table(
  columns: each.headings.len(),
  align: (x, _) => if x in each.left { left } else { right },
  stroke: none,
  inset: (x: 4pt, y: 2.2pt),
  table.header(table.hline(stroke: 0.8pt), ..each.headings.map(strong), table.hline(stroke: 0.4pt)),
  ..rows.flatten(),
  table.hline(stroke: 0.8pt),
)

// A long, narrow table is set in pieces side by side.
#let listing(each) = layout(room => {
  set text(size: 9pt)
  let gutter = 24pt
  let short = each + (headings: each.headings.map(name => if each.rows.len() > 12 { name.replace(" on ", " on\n").replace(" if ", " if\n").replace(" tested", "\ntested") } else { name }))
  let fitting = calc.floor((room.width + gutter) / (measure(ruled(short, each.rows)).width + gutter))
  let pieces = calc.max(1, calc.min(fitting, calc.ceil(each.rows.len() / 12)))
  if pieces == 1 { wrapping(ruled(short, each.rows)) } else {
    // Each page is read down its first piece, and then down the next.
    for rows in each.rows.chunks(62 * pieces) {
      let height = calc.ceil(rows.len() / pieces)
      block(breakable: false, grid(columns: pieces, column-gutter: gutter, ..rows.chunks(height).map(some => ruled(short, some))))
    }
  }
})

#let form(each) = table(
  columns: each.headings.map(name => if name == "Remarks" { 2fr } else if name in ("Unit", "Stage", "Tester", "Count") { auto } else { 1fr }),
  stroke: 0.4pt,
  align: horizon,
  inset: (x: 4pt, y: 5pt),
  table.header(..each.headings.map(strong)),
  ..each.rows.flatten().map(cell => if cell == "" { hide("0") } else { cell }),
)

#let shown(each, is-form) = {
  if each.kind == "grid" { if is-form { form(each) } else { listing(each) } }
  else if each.kind == "headline" { par(strong(each.text)) }
  else if each.kind == "warning" {
    block(width: 100%, stroke: (left: 2.5pt), fill: luma(240), inset: 5pt, spacing: 6pt, strong("Warning: ") + each.text)
  }
  else if each.kind == "point" { block(spacing: 5pt, list(each.text)) }
  else if each.kind == "aside" { par(text(size: 9pt, each.text)) }
  else { par(each.text) }
}

#let part(section) = {
  if section.heading != "" { heading(section.heading) }
  for each in section.blocks { shown(each, section.is_form) }
  for each in section.pictures {
    block(width: 100%, breakable: false, align(center, {
      image(bytes(each.svg), format: "svg", width: 80%, alt: each.caption)
      text(size: 9pt, each.caption)
    }))
  }
}

#text(size: 12pt, weight: "bold", data.title)
#if data.identifier != none { h(1fr) + text(size: 12pt, "Plan " + strong(data.identifier)) }
#block(above: 10pt, below: 10pt, text(size: 17pt, weight: "bold", data.lead))
#wrapping(table(
  columns: (auto, 1fr),
  stroke: 0.4pt + luma(150),
  inset: (x: 5pt, y: 4pt),
  ..data.details.map(((label, words)) => (text(size: 9pt, label), words)).flatten(),
))

#for section in data.opening { part(section) }
#block(breakable: false, sticky: true, below: 16pt, {
  v(16pt)
  for role in data.signers { blanks((role, "Signature", "Date")) }
})
#for section in data.sections.slice(0, -1) { part(section) }
#block(width: 100%, above: 11pt, sticky: true, part(data.sections.last()))

#block(sticky: true, above: 12pt, text(size: 9pt, {
  if data.saved_plan != none { "The saved plan is attached to this PDF. " }
  "This command gives the same answer, with lotlife " + data.version + ":"
}))
// Not wrapped at hyphens, so that it can be copied.
#par(text(font: "DejaVu Sans Mono", size: 7.5pt, data.command.split(" ").map(word => breakable(word, 100)).join(" ")))

#for section in data.annexes {
  pagebreak()
  part(section)
}

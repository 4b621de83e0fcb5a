#let data = json(bytes(sys.inputs.document))
#set document(title: data.title, date: none)
#set page(paper: "a4", margin: (x: 20mm, y: 17mm), footer: context {
  set text(size: 8pt)
  [#data.title, made by lotlife #data.version #h(1fr) Page #counter(page).display("1 of 1", both: true)]
})
#set text(font: "Libertinus Serif", size: 10pt, number-width: "tabular")
#set par(spacing: 7pt, leading: 5pt)
#show heading: set text(size: 11pt)
#show heading: set block(above: 11pt, below: 6pt)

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
  let short = each + (headings: each.headings.map(name => if each.rows.len() > 12 { name.replace(" on ", " on\n").replace(" if ", " if\n").replace(" tested", "\ntested") } else { name }))
  let fitting = calc.floor(room.width / (measure(ruled(short, each.rows)).width + 10pt))
  let pieces = calc.max(1, calc.min(fitting, calc.ceil(each.rows.len() / 12)))
  let height = calc.max(1, calc.ceil(each.rows.len() / pieces))
  grid(columns: pieces, column-gutter: 10pt, ..each.rows.chunks(height).map(rows => ruled(short, rows)))
})

#let form(each) = table(
  columns: each.headings.map(name => if name == "remarks" { 2fr } else { 1fr }),
  rows: if each.rows.len() > 20 { 15pt } else { 17pt },
  stroke: 0.4pt,
  align: horizon,
  inset: (x: 4pt, y: 2pt),
  table.header(..each.headings.map(strong)),
  ..each.rows.flatten(),
)

#let shown(each, is-form) = {
  if each.kind == "grid" { if is-form { form(each) } else { listing(each) } }
  else if each.kind == "headline" { par(text(size: 12pt, strong(each.text))) }
  else if each.kind == "warning" {
    block(width: 100%, stroke: (left: 2.5pt), fill: luma(240), inset: 5pt, spacing: 6pt, strong("Warning: ") + each.text)
  }
  else if each.kind == "point" { block(spacing: 5pt, list(each.text)) }
  else if each.kind == "aside" { par(text(size: 9pt, each.text)) }
  else { par(each.text) }
}

#text(size: 17pt, weight: "bold", data.title)
#blanks(data.blanks)
#v(4pt)

#for section in data.sections {
  block(width: 100%, above: 11pt, breakable: not section.is_form, sticky: section.is_form, {
    if section.heading != "" { heading(section.heading) }
    for each in section.blocks { shown(each, section.is_form) }
    for each in section.pictures {
      block(width: 100%, breakable: false, align(center, {
        image(bytes(each.svg), format: "svg", width: 80%, alt: each.caption)
        text(size: 9pt, each.caption)
      }))
    }
  })
}

#block(breakable: false, sticky: true, below: 7pt, {
  v(20pt)
  for role in data.signers { blanks((role, "Signature", "Date")) }
  v(6pt)
  text(size: 9pt, "This command gives the same, with lotlife " + data.version + ":")
})
// Not wrapped at hyphens, so that it can be copied. A word too long for a line breaks after its
// commas, or failing that anywhere.
#let unbroken(word) = if word.len() < 100 { box(word) } else {
  word.matches(regex("[^,]{1,40},?|,")).map(piece => box(piece.text)).join()
}
#par(text(font: "DejaVu Sans Mono", size: 7.5pt, data.command.split(" ").map(unbroken).join(" ")))

#if data.annex.len() > 0 {
  pagebreak()
  heading("Annex: when to accept, and when to reject")
  for each in data.annex { shown(each, false) }
}

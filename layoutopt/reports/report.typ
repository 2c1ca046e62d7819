#let report = json(bytes(sys.inputs.report))
#let accent = rgb("#0072B2")

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 9pt, fill: rgb("#1C2530"), lang: "en")
#set page(paper: "a4", margin: 18mm, footer: context text(7.5pt, fill: gray.darken(35%))[
  #grid(columns: (1fr, auto), gutter: 1em, report.title, counter(page).display("1 / 1", both: true))
])
#show heading: set block(above: 1.6em, below: 0.8em)
#show heading: set text(12pt, fill: accent)
// A very long word may break anywhere, rather than run out of its cell.
#show regex("\S{24,}"): word => word.text.clusters().join(sym.zws)

#let listing(section) = {
  table(
    columns: range(section.header.len()).map(k => {
      if section.numeric.at(k) or (k == 0 and section.header.first() in ("Stage", "Item")) { auto } else { 1fr }
    }),
    align: (k, _) => if section.numeric.at(k) { right } else { left },
    stroke: (x: none, y: 0.4pt + luma(200)),
    inset: (x: 6pt, y: 4.5pt),
    fill: (_, row) => if row == 0 { rgb("#E6F0F7") },
    table.header(..section.header.map(strong)),
    ..section.rows.flatten().map(cell => table.cell(breakable: cell.len() > 800, cell)),
  )
}

#let body(section) = {
  heading(section.title)
  for paragraph in section.paragraphs { block(sticky: true, paragraph) }
  if section.header.len() > 0 { listing(section) }
  if section.chart != none { image(bytes(section.chart), width: 100%) }
  list(..section.bullets)
}

#text(17pt, weight: "bold", report.title)
#block(width: 100%, inset: 10pt, fill: rgb("#E6F0F7"), stroke: (left: 3pt + accent), text(12pt, report.headline))

#for section in report.sections {
  if section.plan == none { body(section) } else {
    // A plan gets a page of its own, and a larger one where its names would be too small to read.
    let (width, height) = report.plan_size
    let grown = calc.max(1, calc.max(width, height) / 1500, calc.min(width, height) / 1000)
    page(width: 210mm * grown, height: 297mm * grown, flipped: width > height)[
      #heading(section.title)
      #block(height: 1fr, image(bytes(section.plan), width: 100%, height: 100%, fit: "contain"))
    ]
  }
}

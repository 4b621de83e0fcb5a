import io
import re

import openpyxl
from pypdf import PdfReader

from lotlife.render import pdf
from lotlife.render.model import Booklet, Cell, Table
from lotlife.render.sheets import workbook


def table(number, rows, columns=2, caption="A caption."):
    cells = [[Cell(f"{number}{row:03}{k}") for k in range(columns + 1)] for row in range(rows)]
    across = [Cell(str(k)) for k in range(columns)]
    return Table(str(number), "Sizes", caption, ["c"], "ratio", across, ["n"], cells)


def test_a_pdf_set_in_pieces_has_every_cell_and_true_page_numbers(monkeypatch):
    monkeypatch.setattr(pdf, "MOST_CELLS_AT_ONCE", 240)
    tables = [table(1, 5), table(2, 200), table(3, 30)]
    reader = PdfReader(io.BytesIO(pdf.pdf(Booklet("Long", "A preface.", tables, []))))
    front, *pages = (page.extract_text() for page in reader.pages)
    cells = [cell.text for each in tables for row in each.rows for cell in row]
    assert re.findall(r"\d{5}", " ".join(pages)) == cells
    assert [text.split()[-1] for text in pages] == [str(k + 1) for k in range(len(pages))]
    listed = re.findall(r"(Table \d\. Sizes)[ .]+(\d+)", front)
    assert len(listed) == len(reader.outline) == 3
    assert all(f"{heading}\nA caption" in pages[int(page) - 1] for heading, page in listed)


def test_a_workbook_prints_one_page_wide_with_room_for_its_words():
    long = "Many words that say what the table holds. " * 12
    content = workbook(Booklet("Title", long, [table(1, 5, columns=8, caption=long)], []))
    for sheet in openpyxl.load_workbook(io.BytesIO(content)):
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.fitToHeight == 0
        assert sheet.row_dimensions[2].height >= 15 * len(long) / 100

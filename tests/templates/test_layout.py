"""What a reader of a Design sheet meets, on the screen and on paper."""

import os
import re
import runpy
import shutil
import subprocess

import openpyxl
import pytest

import hpxl
from hpxl.templates import TEMPLATES

DESIGNS = sorted(set(TEMPLATES) - {"self-test"})
# In points: the grid that a spreadsheet program shows on a screen of 1080 lines.
SCREEN = 600


def last_row(workbook, name):
    return int(workbook.defined_names[name].attr_text.rpartition("$")[2])


@pytest.mark.parametrize("name", DESIGNS)
def test_results_are_on_the_first_screen_and_no_page_cuts_a_chart(root, name):
    workbook = openpyxl.load_workbook(root / "workbooks" / f"{name}.xlsx")
    design = workbook["Design"]
    for each in ("status", "project", "author", "design_date", "Results"):
        assert sum(design.row_dimensions[row].height for row in range(1, last_row(workbook, each) + 1)) <= SCREEN
    places = {cell.value: cell.hyperlink.location.split("!") for cell in design[5] if cell.hyperlink}
    links = {text: workbook[title][address] for text, (title, address) in places.items()}
    assert (links["Results"].value, links["Checks"].value) == ("Results", "Checks")
    assert links["Inputs"].offset(2, 2).fill.start_color.rgb.endswith("FFF8DC")
    for sheet in workbook:
        for chart in sheet._charts:
            assert not [each for each in sheet.row_breaks.brk if chart.anchor._from.row < each.id < chart.anchor.to.row]


def test_inputs_that_moved_below_the_results_keep_their_validation_and_colour(root):
    workbook = openpyxl.load_workbook(root / "workbooks" / "regenerative-heat-pump.xlsx")
    design, row = workbook["Design"], last_row(workbook, "eta_s")
    assert row > last_row(workbook, "Results")
    (validation,) = (each for each in design.data_validations.dataValidation if f"C{row}" in each)
    assert set(re.findall(r"C\d+", validation.formula1)) == {f"C{row}"}
    assert design.conditional_formatting[f"C{row}:H{row}"][0].formula == [f'$E${row}<>""']


def test_the_title_block_heads_the_page_and_leaves_the_case_alone(changed):
    book = changed("regenerative-heat-pump", {"project": "=Dairy", "design_date": "2026-03-01"})
    assert (book["Design!D1"], book["is_source_case"]) == (
        f"=Dairy, 2026-03-01, template of hpxl {hpxl.__version__}",
        True,
    )


@pytest.mark.parametrize("name", ["regenerative-heat-pump", "heat-pump"])
def test_it_prints_in_8_points_with_no_page_break_but_its_own(root, tmp_path, name):
    if not (shutil.which("soffice") and shutil.which("pdftohtml")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs LibreOffice and poppler")
    path = root / "workbooks" / f"{name}.xlsx"
    pdf = runpy.run_path(str(root / "docs" / "render.py"))["print_to_pdf"](path, tmp_path)
    command = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", pdf]
    printed = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout
    assert min(map(int, re.findall(r'<fontspec id="\d+" size="(\d+)"', printed))) >= 3 * 8
    assert printed.count("<page ") == sum(1 + len(sheet.row_breaks.brk) for sheet in openpyxl.load_workbook(path))
    assert "###" not in printed

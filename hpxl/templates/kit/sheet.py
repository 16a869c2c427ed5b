"""A sheet that is written from top to bottom, in the house style."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import absolute_coordinate, get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break

from hpxl.cells import functions
from hpxl.templates.kit.printing import FONT, TYPE_SIZE, fitted, set_up_page

NAVY = "1F3864"
# LibreOffice would show 1 and 0.
TRUE_OR_FALSE = '"TRUE";"TRUE";"FALSE"'
_LINE_HEIGHT = 13
_LETTERS_PER_DIGIT = 1.19
_LIKE_A_CELL = re.compile(r"(?i)[a-z]{1,3}[0-9]+|(r[0-9]*)?(c[0-9]*)?|r[0-9]+c[0-9]+.*")
_RULED = Border(bottom=Side(style="thin", color="D9D9D9"))


@dataclass(frozen=True)
class Look:
    colour: str = "000000"
    fill: str | None = None
    bold: bool = False
    size: float = TYPE_SIZE
    ruled: bool = True


PLAIN = Look()
STRONG = Look(bold=True)
NOTE = Look("595959")
PROSE = Look("404040", ruled=False)
INPUT = Look("0000FF", "FFF8DC")
HEADER = Look(NAVY, "DDE5F2", bold=True)
SECTION = Look("FFFFFF", NAVY, bold=True, size=11, ruled=False)
TITLE = Look(NAVY, bold=True, size=16, ruled=False)
UNUSED = Look("A6A6A6", "F2F2F2")
GOOD = Look("006100", "C6EFCE")
DOUBTFUL = Look("7F6000", "FFEB9C")
BAD = Look("9C0006", "FFC7CE")


@dataclass(frozen=True)
class Cell:
    """Text that starts with "=" is a formula. One with a number format sits on the right."""

    value: str | float | None = None
    number_format: str | None = None
    look: Look = PLAIN
    span: int = 1


def row_height(lines: int) -> float:
    return _LINE_HEIGHT * lines + 2


def new_workbook(title: str) -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    # The first font sets the unit of the columns' widths.
    font = Font(name=FONT, size=TYPE_SIZE, family=2)
    workbook._fonts = IndexedList([font])  # type: ignore[attr-defined]
    workbook._named_styles["Normal"].font = font  # type: ignore[attr-defined]
    workbook.properties.title, workbook.properties.creator = title, "hpxl"
    # A fixed date, so that rebuilding an unchanged template gives the same file.
    workbook.properties.created = workbook.properties.modified = datetime(2026, 1, 1)
    return workbook


class Sheet:
    def __init__(
        self, workbook: Workbook, name: str, title: str, widths: Sequence[float], landscape: bool = False
    ) -> None:
        self.workbook = workbook
        self.worksheet = sheet = workbook.create_sheet(name)
        self.widths = fitted(widths, landscape)
        self.row = 0
        for column, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        set_up_page(sheet, self.widths, landscape)
        self.line(title, TITLE)
        sheet.row_dimensions[self.row].height = 26

    def add(self, *cells: Cell | str | None) -> int:
        """Write the next row, and return its number."""
        self.row += 1
        column, lines = 1, 1
        for item in cells:
            cell = item if isinstance(item, Cell) else Cell(item)
            self._write(column, cell)
            if isinstance(cell.value, str) and not cell.value.startswith("="):
                lines = max(lines, self.lines(cell.value, column, cell.span, cell.look))
            column += cell.span
        self.set_lines(self.row, lines)
        return self.row

    def lines(self, text: str, column: int, span: int = 1, look: Look = PLAIN) -> int:
        """Spreadsheet programs do not fit a row to merged cells, so estimate how many lines a text takes."""
        digits = sum(self.widths[column - 1 : column - 1 + span]) - (2 if column > 1 else 0)
        # Capitals are wide, and bold type too.
        wide = 1 + 0.35 * sum(map(str.isupper, text)) / max(len(text), 1) + 0.1 * look.bold
        room = max(int(digits * _LETTERS_PER_DIGIT * TYPE_SIZE / look.size / wide), 1)
        # A word longer than the line is broken at a sign, which leaves a line short.
        return (len(textwrap.wrap(text, room)) or 1) + any(
            len(word) > 0.9 * room for word in text.split() if "(" in text
        )

    def set_lines(self, row: int, lines: int) -> None:
        self.worksheet.row_dimensions[row].height = row_height(lines)

    def _write(self, column: int, cell: Cell) -> None:
        look, target = cell.look, self.worksheet.cell(self.row, column, cell.value)
        target.font = Font(name=FONT, family=2, size=look.size, bold=look.bold, color=look.colour)
        target.alignment = Alignment(
            horizontal="right" if cell.number_format else "left",
            vertical="center",
            wrap_text=not cell.number_format or look is HEADER,
            indent=1 if column > 1 and not cell.number_format else 0,
        )
        target.number_format = cell.number_format or "General"
        if look.fill:
            target.fill = PatternFill("solid", start_color=look.fill)
        if look.ruled:
            target.border = _RULED
        if cell.span > 1:
            self.worksheet.merge_cells(None, self.row, column, self.row, column + cell.span - 1)

    def line(self, text: str, look: Look = PROSE) -> int:
        return self.add(Cell(text, look=look, span=len(self.widths)))

    def page_break(self) -> None:
        """A good place for a new page, which is taken if this one is nearly full."""
        self.worksheet.row_breaks.append(Break(id=self.row))

    def section(self, title: str) -> None:
        self.worksheet.row_dimensions[self.add()].height = 8
        self.worksheet.row_dimensions[self.line(title, SECTION)].height = 18

    def chart_data(self, title: str, *labels: str) -> int:
        """Head a table whose numbers start in column C, and return its first row."""
        self.section(f"Chart data: {title}")
        return 1 + self.add(Cell(look=HEADER, span=2), *(Cell(label, "General", HEADER) for label in labels))

    def array(self, cells: str, formula: str) -> None:
        """A fixed-size array formula, which Excel 2016 and LibreOffice both know."""
        self.worksheet[cells.partition(":")[0]] = ArrayFormula(cells, f"={formula}")

    def reference(self, cells: str) -> str:
        """How another sheet refers to these cells."""
        return f"{self.worksheet.title}!{absolute_coordinate(cells)}"

    def reserve(self, rows: int) -> tuple[int, int]:
        """Leave rows empty for charts, and return the first and the last."""
        first = self.row + 1
        for _ in range(rows):
            self.add()
        return first, self.row

    def define(self, name: str, cells: str) -> None:
        if _LIKE_A_CELL.fullmatch(name):
            raise ValueError(f"Excel would read the name {name} as a cell")
        if (function := functions().get(name.upper())) and not function.is_peer:
            raise ValueError(f"the name {name} would hide the function {function.name} in a spreadsheet")
        if name.casefold() in map(str.casefold, self.workbook.defined_names):
            raise ValueError(f"the name {name} is defined twice")
        self.workbook.defined_names[name] = DefinedName(name, attr_text=self.reference(cells))

    def row_of(self, name: str) -> int:
        return int(str(self.workbook.defined_names[name].attr_text).rpartition("$")[2])

    def highlight(self, cells: str, condition: str, look: Look) -> None:
        style = DifferentialStyle(font=Font(color=look.colour), fill=PatternFill(bgColor=look.fill or "FFFFFF"))
        self.worksheet.conditional_formatting.add(cells, Rule("expression", formula=[condition], dxf=style))

    def freeze(self) -> None:
        """Keep the rows so far in view."""
        self.worksheet.freeze_panes = f"A{self.row + 1}"

    def end_print_area(self) -> None:
        self.worksheet.print_area = f"A1:{get_column_letter(len(self.widths))}{self.row}"

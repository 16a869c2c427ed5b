"""Sheets that print on A4 in at least 8 pt, with no chart cut and no heading left at the foot of a page."""

from collections.abc import Sequence
from itertools import accumulate

from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet.header_footer import HeaderFooterItem
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break, RowBreak
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

# Where Verdana is missing, DejaVu Sans takes its place and is as wide, so pages break alike on every system.
FONT, TYPE_SIZE = "Verdana", 10
# All in points. A column's width counts digits.
_DIGIT = 0.636 * TYPE_SIZE
_SHORT_SIDE, _LONG_SIDE = 595, 842
_SIDE_MARGIN, _TOP_MARGIN, _BOTTOM_MARGIN = 26, 30, 42
_LEAST_SCALE = 0.82
# Excel rounds a digit to whole pixels, and so may print a little larger.
_FILL = 0.95
_NUMBER_WIDTH = 11
_DEFAULT_HEIGHT = 15
# Two rows of a section stay with its title and its header.
_KEPT_WITH_TITLE = 3


def _most_digits(side: float) -> float:
    return (side - 2 * _SIDE_MARGIN) / _LEAST_SCALE / _DIGIT


def fitted(widths: Sequence[float], landscape: bool) -> list[float]:
    """Narrowed to a page's width, upright if that takes little. Wide columns give way, since their text can wrap."""
    spare = [max(width - _NUMBER_WIDTH, 0) for width in widths]
    is_upright = not landscape and sum(widths) - sum(spare) / 2 <= _most_digits(_SHORT_SIDE)
    excess = max(sum(widths) - _most_digits(_SHORT_SIDE if is_upright else _LONG_SIDE), 0)
    share = excess / sum(spare) if excess else 0
    return [int(10 * (width - share * each)) / 10 for width, each in zip(widths, spare, strict=True)]


def set_up_page(sheet: Worksheet, widths: Sequence[float], landscape: bool) -> None:
    sheet.page_setup.paperSize = 9  # A4
    sheet.page_setup.orientation = "landscape" if landscape or sum(widths) > _most_digits(_SHORT_SIDE) else "portrait"
    # Stretched to the width of a page that lies on its side, a narrow sheet would have few rows on it.
    is_narrow = sheet.page_setup.orientation == "landscape" and sum(widths) < 0.93 * _most_digits(_LONG_SIDE)
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=not is_narrow)
    sheet.page_setup.scale = round(100 * _LEAST_SCALE) + 2 if is_narrow else None
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    side, top, bottom = (points / 72 for points in (_SIDE_MARGIN, _TOP_MARGIN, _BOTTOM_MARGIN))
    sheet.page_margins = PageMargins(side, side, top, bottom, header=0.2, footer=0.3)
    sheet.print_options.horizontalCentered = True
    sheet.oddFooter = HeaderFooterItem()
    sheet.oddFooter.center.text = "&F, &A, page &P of &N"


def paginate(sheet: Worksheet) -> None:
    """Set a finished sheet's page breaks. One that it has already is kept if its page is nearly full."""
    right, last = _printed(sheet)
    room = _page_height(sheet, right)
    heights = [sheet.row_dimensions[row].height or _DEFAULT_HEIGHT if row in sheet.row_dimensions else _DEFAULT_HEIGHT
               for row in range(1, last + 1)]  # fmt: skip
    ends = [0, *accumulate(heights)]
    repeated = ends[int(row)] - ends[int(row) - 1] if (row := (sheet.print_title_rows or "").rpartition("$")[2]) else 0
    titles = [cell.row for cell in sheet["A"] if cell.font.b and cell.font.color and cell.font.color.rgb == "00FFFFFF"]
    joined = {title + below for title in titles for below in range(_KEPT_WITH_TITLE)}
    for chart in sheet._charts:  # type: ignore[attr-defined]
        joined |= set(range(chart.anchor._from.row + 1, chart.anchor.to.row))
    wished = {each.id for each in sheet.row_breaks.brk} | {title - 1 for title in titles}
    sheet.row_breaks = RowBreak()
    start, left = 0, room
    while ends[last] - ends[start] > left:
        fitting = [row for row in range(start + 1, last) if ends[row] - ends[start] <= left]
        allowed = [row for row in fitting if row not in joined] or fitting
        natural = [row for row in allowed if row in wished and ends[row] - ends[start] > 0.85 * left]
        start, left = max(natural or allowed), room - repeated
        sheet.row_breaks.append(Break(id=start))


def _printed(sheet: Worksheet) -> tuple[int, int]:
    """The last column and the last row."""
    if not sheet.print_area:
        chart_ends = [chart.anchor.to.row for chart in sheet._charts]  # type: ignore[attr-defined]
        return sheet.max_column, max([sheet.max_row, *chart_ends])
    _, _, right, bottom = range_boundaries(sheet.print_area.rpartition("!")[2])
    return right or 1, bottom or 1


def _page_height(sheet: Worksheet, columns: int) -> float:
    """In the sheet's own points, before it is scaled to the page's width."""
    is_landscape = sheet.page_setup.orientation == "landscape"
    across, down = (_LONG_SIDE, _SHORT_SIDE) if is_landscape else (_SHORT_SIDE, _LONG_SIDE)
    letters = {get_column_letter(column) for column in range(1, columns + 1)}
    digits = sum(
        each.width for letter, each in sheet.column_dimensions.items() if letter in letters and not each.hidden
    )
    scale = min((across - 2 * _SIDE_MARGIN) / (digits * _DIGIT), (sheet.page_setup.scale or 100) / 100)
    return _FILL * (down - _TOP_MARGIN - _BOTTOM_MARGIN) / scale

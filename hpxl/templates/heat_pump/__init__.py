"""A whole heat pump or chiller from ten inputs: compressor, exchangers, lines, charge, tables, year and payback."""

from openpyxl import Workbook

from hpxl.templates.heat_pump import checks, costs, job, lines, loads, machine, parts, working
from hpxl.templates.heat_pump.data_sheet import write_data_sheet
from hpxl.templates.kit import DesignSheet, new_workbook
from hpxl.templates.kit.diagrams.cycles import HEIGHT
from hpxl.templates.kit.diagrams.flow import FlowDiagram
from hpxl.templates.kit.machine.blocks import write_map
from hpxl.templates.kit.machine.performance import write_performance
from hpxl.templates.kit.season.sheets import tewi_chart, write_label, write_year
from hpxl.templates.kit.season.weather import write_weather

TITLE = "Heat pump"
_WIDTHS = (28, 56, 14, 10, 12, 12, 16, 16)
_ORDER = (
    *("Design", "Machine", "Exchangers", "Lines", "Performance", "Loads", "Year", "Label", "Costs", "Checks"),
    *("Compressor", "Datasheet", "Weather", "Working"),
)


def build() -> Workbook:
    workbook = new_workbook(TITLE)
    sheet = DesignSheet(
        workbook,
        TITLE,
        "Designs a whole heat pump or chiller from ten inputs. Change the yellow cells. The other sheets show what was "
        "chosen, and there you can give your own values.",
        "The choices are rules of thumb, and the parts are no maker's. It does not replace a maker's selection or a "
        "safety standard. Properties are from CoolProp.",
        _WIDTHS,
    )
    sheet.shows_formulas = False
    job.write_job(sheet)
    flow = FlowDiagram(sheet, HEIGHT)
    sheet.end_print_area()
    cycle = machine.write_machine(sheet, flow)
    sheet.end_print_area()
    parts.write_exchangers(sheet)
    lines.write_lines(sheet)
    loads.write_loads(sheet)
    costs.write_costs(sheet)
    checks.write_checks(sheet)
    working.write_working(sheet, cycle)
    write_performance(workbook, machine.DESIGN_POINT, parts.QUICK_REMARK)
    tewi_chart(write_year(workbook, loads.SEASON), costs.OTHER_PLANT)
    write_label(workbook, loads.SEASON)
    write_map(workbook, "the sized compressor")
    write_data_sheet(workbook)
    write_weather(workbook)
    for place, name in enumerate(_ORDER):
        workbook.move_sheet(name, place - workbook.sheetnames.index(name))
    return workbook

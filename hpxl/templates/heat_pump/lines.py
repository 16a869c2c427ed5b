"""The sheet Lines: the three lines, their design pressures, and the charge with its limit."""

from hpxl.physics.machine.usual import DP_LIQUID_PARTS
from hpxl.templates.heat_pump.job import TEMPERATURE
from hpxl.templates.heat_pump.machine import OWN_VALUES
from hpxl.templates.heat_pump.tables import IS_ON_OUTDOOR_AIR, of_design, of_point
from hpxl.templates.kit import DesignSheet, Limits, Rule
from hpxl.templates.kit.blocks import block, given
from hpxl.templates.kit.charge import limit_note, limit_steps, limit_table, location_inputs, room_inputs
from hpxl.templates.kit.formulas import is_fluid
from hpxl.templates.kit.limits import NOT_NEGATIVE
from hpxl.templates.kit.lines import GAUGE_PRESSURE, LINES, line_steps, line_table, tube_inputs
from hpxl.templates.kit.machine import BLOCKS
from hpxl.templates.kit.status import status_line

_SERIES = ("metric", "inch", "copper_iron", "steel_en", "steel_asme", "stainless")
# In m. The lines of a packaged unit are 3 m long at 10 kW, and 11 m at 1 MW.
_PACKAGED_LENGTH = "ROUND(MIN(1.5+0.6*duty^0.4,15),1)"
_PARTS = {"evap": "evaporator", "cond": "condenser", "other": "compressors, oil and valves"}


def write_lines(sheet: DesignSheet) -> None:
    sheet.turn_to("Lines", "The lines and the charge")
    sheet.line(
        f"{OWN_VALUES} The lines are those of a packaged unit: for a split unit, give their lengths and rises. The "
        "pressure check covers the straight tube only. The lines' pressure drops are not part of the capacity. "
        "On outdoor air, the discharge and liquid lines are sized for the larger flow at 7 °C."
    )
    status_line(sheet)
    _charge(sheet)
    sheet.heading_of_choices("Tubes and design pressures")
    sheet.option("series", "Tubes; metric and inch try copper first", "metric", _SERIES)
    sheet.input("t_ambient", "Maximum ambient, which sets the design pressures", 38, "°C", Limits(20, 55))
    sheet.input("t_steel_min", "Minimum temperature of your carbon steel, if certified", None, "°C", TEMPERATURE)
    # Ammonia and R744 are defrosted in other ways.
    others = ",".join(is_fluid("fluid", name) for name in ("R717", "R744"))
    reverses = f'IF(AND(N(defrost_used)>0,NOT(OR({others}))),"yes","no")'
    description = "Whether the circuit reverses, as for defrosting"
    sheet.chosen("reverses", description, reverses, "", ("yes", "no"))
    for name, description, line in (("low", "suction line", "suction"), ("high", "other two lines", "discharge")):
        pressure = f"Design pressure of the {description}"
        sheet.chosen(f"p_design_{name}", pressure, f"{line}_p_design", "MPa(g)", GAUGE_PRESSURE, "0.00")
    for line in LINES:
        sheet.page_break()
        _route(sheet, line)
        line_steps(sheet, line)


def _route(sheet: DesignSheet, line: str) -> None:
    sheet.heading_of_choices(f"The route of the {line} line, {LINES[line]}")
    length = "Length of the line, including the rise"
    usual = f"MAX({_PACKAGED_LENGTH},ABS(N({line}_rise)))"
    sheet.chosen(f"{line}_length", length, usual, "m", Limits(0, 1000, above=True), "0.0")
    within = Rule(f"ABS(N({line}_rise))<={line}_length_used", f"{line}_rise cannot be more than {line}_length")
    sheet.chosen(f"{line}_rise", "Rise along the flow; negative for a fall", "0", "m", Limits(-300, 300), "0.0", within)
    sheet.chosen(f"{line}_elbows", "Elbows; count a tee as 2 and an oil trap as 3", "4", "", Limits(0, 500), "0")
    parts = "Pressure drop in valves, driers and filters"
    sheet.input(f"{line}_dp_parts", parts, DP_LIQUID_PARTS / 1000 if line == "liquid" else 0, "kPa", NOT_NEGATIVE)
    tube_inputs(sheet, line)


def _charge(sheet: DesignSheet) -> None:
    sheet.heading_of_choices("The charge, with no receiver")
    for key, part in _PARTS.items():
        sheet.chosen(
            f"charge_{key}", f"Refrigerant in the {part}", of_design(f"charge_{key}"), "kg", NOT_NEGATIVE, "0.00"
        )
    location_inputs(sheet)
    room_inputs(sheet)
    sheet.heading("The charge and its limit")
    sheet.step("charge_lines", "Refrigerant in the lines", "+".join(f"{line}_charge" for line in LINES), "kg")
    held = "+".join(f"charge_{key}_used" for key in _PARTS)
    sheet.step("charge", "Refrigerant charge", f"{held}+charge_lines", "kg")
    sheet.step("p_design_high_side", "Design pressure of the high side", "discharge_p_design", "MPa(g)")
    limit_steps(sheet)
    sheet.set_lines(sheet.line(limit_note()), 2)


def line_tables(sheet: DesignSheet) -> dict[str, str]:
    """Write the blocks of the circuit and the lines' tables. Return what `explain_failures` takes."""
    condenses = "ISNUMBER(t_cond)"
    in_mild_air = f'HEAT_PUMP_RESULT("mass_flow",{BLOCKS},MAX(t_source_given,7),t_sink_given)'
    mild_flow = f"IF({IS_ON_OUTDOOR_AIR},IFERROR({in_mild_air},0),0)"
    rows = {
        **{name: name for name in ("fluid", "t_evap", "mass_flow", "t_discharge", "series", "t_ambient")},
        "t_cond": f"IF({condenses},t_cond,{of_point('t_cooler_out')})",
        "p_gas_cooler": f'IF({condenses},"",p_cond)',
        "superheat": of_point("superheat"),
        "subcooling": f"IF({condenses},N(subcooling_used),0)",
        "t_suction": f'IF(N(regeneration_used)>0,{of_point("t_suction")},"")',
        "suction_quality": "suction_quality",
        "mass_flow_high": f"SUM(mass_flow,injected_flow,liquid_flow)*MAX(1,{mild_flow}/mass_flow)",
        "least_load": "least_load",
        "p_high_max": 'IF(ISNUMBER(p_high_limit),p_high_limit,"")',
        "t_source_max": 'IF(t_source_in>t_ambient,t_source_in,"")',
        **{name: given(name) for name in ("t_steel_min", "p_design_high")},
    }
    block(sheet, "circuit", rows)
    # In a circuit that reverses, the suction line gets the high pressure.
    low = 'IF(ISBLANK(p_design_low),IF(reverses_used="yes",discharge_p_design,""),p_design_low)'
    block(sheet, "circuit_suction", rows | {"p_design_low": low})
    tables = limit_table(sheet)
    for line in LINES:
        route = ",".join(f"{line}_{name}_used" for name in ("length", "rise", "elbows"))
        tables |= line_table(sheet, line, "circuit_suction" if line == "suction" else "circuit", route)
    return tables

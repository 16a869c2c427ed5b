"""What a built machine must keep to. Where the machine does not run, a figure is a text and its check passes."""

import re
from typing import NamedTuple

from hpxl.templates.kit import DesignSheet, Finding, says
from hpxl.templates.kit.blocks import lookup
from hpxl.templates.kit.machine.parts import Side
from hpxl.templates.kit.soundness import (
    coldest_wall,
    discharge_check,
    freezing_check,
    pressure_check,
    pressure_ratio_check,
    wet_suction_check,
)

# A stage with a smaller pressure ratio only passes the gas on.
_IDLE_RATIO = 1.05
_OUTDOOR_AIR_DROP_MAX = 7


class Checked(NamedTuple):
    """A figure that a check reads. `formula` has items as fields, and `extreme` picks the one of several points."""

    name: str
    description: str
    unit: str
    number_format: str
    extreme: str
    formula: str

    def of_table(self, table: str) -> str:
        """Return the figure's formula in an "all" table of HEAT_PUMP_RESULT. It gives "-" if there is no figure."""
        formula = _ITEM.sub(lambda field: lookup(table, field[1]), self.formula)
        return f'IFERROR(1*({formula}),"-")'


_ITEM = re.compile(r"\{(\w+)\}")
_LOW_RATIO = "{p_middle}/{p_evap}"
_HIGH_RATIO = "{p_cond}/{p_middle}"
_STAGE_RATIO = f"IF(ISNUMBER({{p_middle}}),MAX({_LOW_RATIO},{_HIGH_RATIO}),{{pressure_ratio}})"
_HOTTEST = "IF(ISNUMBER({t_discharge_low}),MAX({t_discharge},{t_discharge_low}),{t_discharge})"
_WALL = f"IF(ISNUMBER({{t_wall}}),{{t_wall}},{coldest_wall('{t_evap_in}', '{t_source_out}')})"
# In mild weather a stage may idle, and an economiser may close. Only one that never works fails its check.
CHECKED = (
    Checked("p_cond", "High pressure, absolute", "kPa", "0", "MAX", "{p_cond}"),
    Checked("t_discharge_stage", "Discharge temperature of the hotter stage", "°C", "0.0", "MAX", _HOTTEST),
    Checked("discharge_superheat", "Discharge superheat", "K", "0.0", "MIN", "{discharge_superheat}"),
    Checked("suction_quality", "Vapour quality at the suction", "", "0.000", "MIN", "{suction_quality}"),
    Checked("t_wall_cold", "Coldest wall of the evaporator", "°C", "0.0", "MIN", _WALL),
    Checked("injected_flow", "Vapour injected between the stages", "kg/s", "0.0000", "MAX", "{injected_flow}"),
    Checked("pressure_ratio_low", "Pressure ratio of the low stage", "", "0.00", "MAX", _LOW_RATIO),
    Checked("pressure_ratio_high", "Pressure ratio of the high stage", "", "0.00", "MAX", _HIGH_RATIO),
    Checked("pressure_ratio_stage", "Pressure ratio of one stage; of two, the larger", "", "0.00", "MAX", _STAGE_RATIO),
)


def checked_steps(sheet: DesignSheet) -> None:
    """Write the figures of CHECKED from the table `point`, except those that the sheet already has."""
    for figure in CHECKED:
        if figure.name not in sheet.entries:
            sheet.step(figure.name, figure.description, figure.of_table("point"), figure.unit, figure.number_format)


def machine_checks(suffix: str = "", has_own_discharge_limit: str = "FALSE") -> dict[str, Finding]:
    """Return the checks on the figures of CHECKED. `suffix` ends the name of each figure and each check.

    They read source, t_discharge_max, pressure_ratio_max, suction_quality_min and p_high_allowed. A compressor with
    its own discharge limit stops there, so t_discharge_max is then not checked.
    """
    wet = (
        "the compression ends wet, and it must end superheated: raise superheat or regeneration. "
        "If cycle is intercooler, make it flash_tank or economiser"
    )
    no_vapour = (
        "the liquid is too cold to give vapour at the middle pressure, so nothing is injected: "
        "lower subcooling, regeneration, dt_middle or p_middle, or raise swept_volume_high"
    )
    discharge = discharge_check(f"t_discharge_stage{suffix}", "change cooling, cycle or fluid")
    checks = {
        "check_pressure": pressure_check(f"p_cond{suffix}", "lower the sink's temperature, change fluid"),
        "check_discharge": discharge._replace(condition=f"OR({has_own_discharge_limit},{discharge.condition})"),
        "check_pressure_ratio": pressure_ratio_check(
            "bring the source's and the sink's temperatures closer, or change cycle", f"pressure_ratio_stage{suffix}"
        ),
        "check_dry_compression": _above_zero(f"discharge_superheat{suffix}", "The compression ends dry", wet),
        "check_wet_suction": wet_suction_check(f"suction_quality{suffix}"),
        "check_low_stage": _stage_check("low", suffix, "raise p_middle, or lower swept_volume_high"),
        "check_high_stage": _stage_check("high", suffix, "lower p_middle, or raise swept_volume_high"),
        "check_injection": _above_zero(f"injected_flow{suffix}", "With two stages, vapour is injected", no_vapour),
        "check_freezing": freezing_check(f"t_wall_cold{suffix}", "raise the source's flow, enlarge the evaporator"),
    }
    return {name + suffix: check for name, check in checks.items()}


def pinch_check(side: Side, condition: str, limit: str) -> Finding:
    """`limit` follows the pinch in the sentence, and may have fields as in `says`."""
    advice = f'IF({side.is_by_ua},"raise ua_{side.key}","enlarge it on sheet Exchangers")'
    failure = f"the {side.part}'s pinch is {{pinch_{side.key}:1}} K{limit}: {{{advice}}}"
    return Finding(condition, f"The {side.part} is large enough", says(failure))


def air_flow_check() -> Finding:
    """Return the check that outdoor air has not kept the flow of a liquid. It reads source_is_air and point."""
    t_in = lookup("point", "t_source_in")
    drop = f"{t_in}-{lookup('point', 't_source_out')}"
    is_too_little = f'AND(mode="heating",source_is_air,{t_in}<=10,{drop}>{_OUTDOOR_AIR_DROP_MAX})'
    found = f"the outdoor air cools by {{{drop}:1}} K, and a usual coil cools it by less than {_OUTDOOR_AIR_DROP_MAX} K"
    failure = says(f"{found}: raise source_flow, or change source if it is not air")
    return Finding(f"NOT(IFERROR({is_too_little},FALSE))", "Outdoor air has a usual flow", failure)


def _above_zero(figure: str, description: str, failure: str) -> Finding:
    return Finding(f"IF(ISNUMBER({figure}),{figure}>0,TRUE)", description, says(failure))


def _stage_check(stage: str, suffix: str, advice: str) -> Finding:
    ratio = f"pressure_ratio_{stage}{suffix}"
    failure = f"the {stage} stage idles, at a pressure ratio of {{{ratio}:2}}, below {_IDLE_RATIO}: {advice}"
    condition = f"IF(ISNUMBER({ratio}),{ratio}>={_IDLE_RATIO},TRUE)"
    return Finding(condition, f"With two stages, the {stage} stage compresses", says(failure))

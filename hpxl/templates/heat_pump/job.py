"""The first sheet: the ten inputs and the main results."""

from hpxl.templates.heat_pump.tables import of_design
from hpxl.templates.kit import DesignSheet, Limits, Rule, says
from hpxl.templates.kit.formulas import is_fluid
from hpxl.templates.kit.limits import POSITIVE
from hpxl.templates.kit.season.weather import OPENING_CELLS

TEMPERATURE = Limits(-100, 250)
_FLUIDS = (
    *("R290", "R32", "R454B", "R454C", "R410A", "R134a", "R513A", "R1234ze(E)", "R448A"),
    *("R600a", "R1233zd(E)", "R717", "R744"),
)
_STREAMS = ("air", "water", "MPG 25%", "MPG 35%", "MEG 30%", "ethanol 25%", "seawater")
_CYCLES = ("single_stage", "economiser", "flash_tank", "intercooler", "transcritical")
# Such a circuit gets a design pressure above the critical one, which a plain condenser does not need.
_NEAR_CRITICAL = Rule(
    f'OR(cycle<>"transcritical",{is_fluid("fluid", "R744")},t_sink_out+15>FLUID_INFO(fluid,"t_crit"))',
    "this fluid condenses far below its critical point: make cycle single_stage, or fluid R744",
)


def write_job(sheet: DesignSheet) -> None:
    sheet.heading("The job, at its design point")
    sheet.refrigerant("R290", _FLUIDS)
    sheet.option("mode", "Heating or cooling", "heating", ("heating", "cooling"))
    sheet.option("cycle", "Circuit", "single_stage", _CYCLES, _NEAR_CRITICAL)
    sheet.input("duty", "Heating or cooling capacity that is needed", 10, "kW", POSITIVE)
    sheet.choice(
        "source", "What the evaporator cools", "air", (*_STREAMS, "wastewater"), "In a chiller, the chilled water"
    )
    sheet.input("t_source_in", "Source inlet", -7, "°C", TEMPERATURE)
    sheet.input("t_source_out", "Source outlet", -10, "°C", TEMPERATURE)
    sheet.choice("sink", "What the condenser warms", "water", (*_STREAMS, "steam"), "In a chiller, the air or water")
    sheet.input("t_sink_in", "Sink inlet; for steam, the feed water", 47, "°C", TEMPERATURE)
    sheet.input("t_sink_out", "Sink outlet", 55, "°C", TEMPERATURE)
    _results(sheet)


def _results(sheet: DesignSheet) -> None:
    tubes = says("Tubes: suction {suction_size}, discharge {discharge_size}, liquid {liquid_size}")
    outdoors = says(', checked for a {IF(access_used="public","unit","fenced plant")} outdoors: see sheet Lines')
    is_made_up = f"COUNT(weather)={OPENING_CELLS}"
    notes = {
        "capacity": says("Evaporating at {t_evap:1} °C; high pressure {p_cond:0} kPa")
        + '&IF(AND(cycle="transcritical",ISNUMBER(t_cond)),", subcritical","")',
        "cop": says("{power_electric:2} kW, with fans and pumps"),
        "swept_volume": of_design("compressor_text"),
        "ua_evap_rated": of_design("evaporator_text"),
        "ua_cond_rated": of_design("condenser_text"),
        "p_design_high_side": tubes,
        "charge": f'"Class "&safety_group&IF(location_used="room",", checked for a room",{outdoors})',
        "seasonal_rating": "rating_kind",
        "spf": says("For a {load_kind_used}") + f'&IF({is_made_up},", in a made-up weather","")&": see sheet Loads"',
        "payback": says("Against a {compared_with_used}")
        + '&IF(COUNT(investment,price_electricity)<2,", with assumed prices: see sheet Costs","")',
    }
    sheet.results({name: f'=IFERROR({note},"")' for name, note in notes.items()}, may_go_first=False)
    for row, name in enumerate(notes, sheet.row + 1 - len(notes)):
        if name.startswith(("ua_", "p_design")):
            sheet.set_lines(row, 2)

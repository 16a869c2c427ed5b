"""Every circuit, at its design point and as a built machine, and the controls of part load."""

import math

import CoolProp
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx  # noqa: PT013
from scipy.optimize import brentq

from hpxl import InvalidInputError, OutOfRangeError
from hpxl_udfs import (
    COMPRESSOR_MAP,
    CYCLE_RESULT,
    CYCLE_RESULT_MATCHED,
    CYCLE_RESULT_TWO_STAGE,
    HEAT_PUMP_RESULT,
    HEAT_PUMP_SIZE,
    HEAT_PUMP_UA,
    HX_ZONED_RESULT,
    SAT_P,
)

AIR = {"source": "air", "source_change": 5, "sink": "water", "sink_change": 8, "superheat": 5, "subcooling": 3}
WET_AIR = AIR | {"source_change": None, "source_flow": 1.2, "humidity": 0.85, "defrost": 0.1}
DISTRICT = {"source": "water", "source_change": 6, "sink": "water", "sink_change": 40, "subcooling": 30}
STEAM = {"source": "water", "source_change": 10, "sink": "steam", "t_feed": 90, "superheat": 5, "regeneration": 25}
HOT_WATER = AIR | {"sink_change": 55, "subcooling": 0, "p_gas_cooler": 10_000}
R32 = {"fluid": "R32", "eta_s": 0.68, "t_discharge_max": 115}
SCROLL = {"fluid": "R290", "eta_s": 0.75, "volume_ratio": 2.8, "clearance": 0.04, "leakage": 1e-4, "power_loss": 0.1}
CO2 = {"fluid": "R744", "eta_s": 0.7}
TWO_STAGES = ("economiser", "flash_tank", "intercooler")
# Compressor, machine, source, sink and duty.
DESIGNS = {
    **{cycle: (SCROLL, WET_AIR | {"cycle": cycle}, -7, 55, 9) for cycle in ("single_stage", *TWO_STAGES)},
    **{
        f"{cycle} with steam": ({"fluid": "R1233zd(E)", "eta_s": 0.72}, STEAM | {"cycle": cycle}, 70, 120, 500)
        for cycle in ("single_stage", *TWO_STAGES)
    },
    **{
        f"{cycle} with {cooling}": (R32 | {"cooling": cooling, "shell_loss": 0.04}, AIR | {"cycle": cycle}, -15, 55, 8)
        for cycle in ("single_stage", "economiser")
        for cooling in ("wet_suction", "liquid_injection", "oil_cooler", "oil_cooler_to_sink")
    },
    "ammonia": ({"fluid": "R717", "eta_s": 0.78, "count": 2}, DISTRICT | {"cycle": "intercooler"}, 12, 80, 2000),
    "blend": ({"fluid": "R454C", "eta_s": 0.7}, AIR | {"cycle": "economiser", "regeneration": 8}, -15, 55, 100),
    "chiller": (SCROLL, AIR | {"source": "MPG 25%", "sink": "air", "mode": "cooling", "sink_given": "inlet"}, 5, 35, 9),
    "following fan": (SCROLL, WET_AIR | {"source_flow_min": 0.3, "source_flow_rated": 2}, 2, 35, 9),
    "gas cooler": (CO2, HOT_WATER | {"regeneration": 10}, 7, 65, 30),
    "CO2 in two stages": (CO2, HOT_WATER | {"sink_change": 25, "cycle": "flash_tank"}, -15, 60, 30),
    "CO2 that condenses": (CO2, AIR | {"p_gas_cooler": "best"}, -10, 15, 30),
}


def table(function, *arguments, **keywords):
    found = function("all", *arguments, **keywords)
    return dict(zip(found["item"], found["value"], strict=True))


def built(compressor, machine, *point):
    """The design, and the two blocks with its sizes."""
    design = table(HEAT_PUMP_SIZE, compressor, machine, *point, 3, 3)
    compressor = compressor | {row: design[row] for row in ("swept_volume", "swept_volume_high")}
    return design, compressor, machine | {row: design[row] for row in ("ua_evap", "ua_cond")}


@pytest.mark.parametrize("name", DESIGNS)
def test_a_machine_with_the_sizes_of_its_design_returns_that_design(name):
    *_, t_source, t_sink, duty = DESIGNS[name]
    design, compressor, machine = built(*DESIGNS[name])
    assert (design["duty"], design["pinch_evap"], design["pinch_cond"]) == approx((duty, 3, 3), abs=2e-3)
    rated = table(HEAT_PUMP_RESULT, compressor, machine, t_source, t_sink)
    for item in ("duty", "power", "p_evap", "p_cond", "p_middle", "mass_flow", "t_discharge", "duty_oil"):
        assert (rated[item] or 0) == approx(design[item] or 0, rel=1e-4), item
    high_side = design["t_cond"] or design["t_cooler_out"]
    if machine.get("p_gas_cooler") != "best":
        uas = HEAT_PUMP_UA(
            ["ua_evap", "ua_cond"], compressor, machine, t_source, t_sink, t_evap=design["t_evap"], t_cond=high_side
        )
        assert uas == approx([design["ua_evap"], design["ua_cond"]], rel=1e-3)


def test_so_does_one_that_seeks_its_best_pressure():
    design, compressor, machine = built(CO2, HOT_WATER | {"p_gas_cooler": "best"}, 7, 65, 30)
    rated = HEAT_PUMP_RESULT(["duty", "cop", "p_high"], compressor, machine, 7, 65)
    assert rated == approx([30, design["cop"], design["p_cond"]], rel=1e-3)


@pytest.mark.parametrize("cycle", ["single_stage", *TWO_STAGES])
def test_the_matched_cycle_and_the_sized_machine_agree(cycle):
    design = table(HEAT_PUMP_SIZE, {"fluid": "R717", "eta_s": 0.78}, DISTRICT | {"cycle": cycle}, 12, 80, 2000, 2, 2)
    matched = CYCLE_RESULT_MATCHED(
        ["cop", "t_cond"], cycle, "R717", 12, 6, 40, 80, 2, 2, 0, 30, 0.78, sink="water", p_middle=design["p_middle"]
    )
    assert matched == approx([design["cop"], design["t_cond"]], rel=1e-4)


def test_they_agree_for_co2_at_one_pressure():
    arguments = ("transcritical", "R744", 7, 2, 10, 65, 3, 3, 5, 0, 0.7)
    p_high, cop = CYCLE_RESULT_MATCHED(["p_high", "cop"], *arguments, source="air", sink="water")
    machine = HOT_WATER | {"p_gas_cooler": p_high}
    assert HEAT_PUMP_SIZE("cop", {"fluid": "R744", "eta_s": 0.7}, machine, 7, 65, 30, 3, 3) == approx(cop, rel=1e-4)


def r454b(share, *inputs):
    """CoolProp's state of R32 and R1234yf, with this share of R32 by moles."""
    state = CoolProp.AbstractState("HEOS", "R32&R1234yf")
    state.set_mole_fractions([share, 1 - share])
    if inputs[0] == CoolProp.PT_INPUTS:
        state.specify_phase(CoolProp.iphase_gas)
    state.update(*inputs)
    return state


def test_a_flash_tank_with_r454b_is_near_the_true_split():
    def gas(share, p, known, value):
        t_dew = r454b(share, CoolProp.PQ_INPUTS, p, 1).T()
        t = brentq(lambda t: getattr(r454b(share, CoolProp.PT_INPUTS, p, t), known)() - value, t_dew, 520)
        return r454b(share, CoolProp.PT_INPUTS, p, t)

    def compressed(share, inlet, p):
        return inlet.hmolar() + (gas(share, p, "smolar", inlet.smolar()).hmolar() - inlet.hmolar()) / 0.7

    def t_mean(share, p):
        return sum(r454b(share, CoolProp.PQ_INPUTS, p, quality).T() for quality in (0, 1)) / 2

    blend, p_middle = 0.82925, 1e6
    p_evap, p_cond = (r454b(blend, CoolProp.QT_INPUTS, 1, t).p() for t in (248.15, 323.15))
    feed = r454b(blend, CoolProp.PQ_INPUTS, p_cond, 0).hmolar()
    flashed = brentq(lambda quality: r454b(blend, CoolProp.PQ_INPUTS, p_middle, quality).hmolar() - feed, 0.01, 0.9)
    tank = r454b(blend, CoolProp.PQ_INPUTS, p_middle, flashed)
    lean, rich = tank.mole_fractions_liquid()[0], tank.mole_fractions_vapor()[0]
    p_lean = brentq(lambda p: t_mean(lean, p) - t_mean(blend, p_evap), 0.8 * p_evap, p_evap)
    suction = r454b(lean, CoolProp.PT_INPUTS, p_lean, r454b(lean, CoolProp.PQ_INPUTS, p_lean, 1).T() + 5)
    low = compressed(lean, suction, p_middle)
    mixed = (1 - flashed) * low + flashed * r454b(rich, CoolProp.PQ_INPUTS, p_middle, 1).hmolar()
    high = compressed(blend, gas(blend, p_middle, "hmolar", mixed), p_cond)
    cop = (high - feed) / ((1 - flashed) * (low - suction.hmolar()) + high - mixed)
    found = CYCLE_RESULT_TWO_STAGE("cop", "R454B", -25, 50, 5, 0, 0.7, p_middle / 1e3, "flash_tank")
    assert found == approx(cop, rel=0.005)


def test_an_open_intercooler_against_coolprop():
    def state(output, *inputs):
        return PropsSI(output, *inputs, "Ammonia")

    def compressed(t_suction, p):
        h = state("H", "T", t_suction, "Q", 1)
        return h + (state("H", "P", p, "S", state("S", "T", t_suction, "Q", 1)) - h) / 0.78

    t_evap, t_middle, t_cond = 277.15, 309.15, 349.15
    p_middle, p_cond = (state("P", "T", t, "Q", 1) for t in (t_middle, t_cond))
    liquid, vapour = (state("H", "T", t_middle, "Q", quality) for quality in (0, 1))
    cooled = state("H", "P", p_cond, "T", t_cond - 30)
    ratio = (compressed(t_evap, p_middle) - liquid) / (vapour - cooled)
    heat = ratio * (compressed(t_middle, p_cond) - cooled)
    cop = heat / (heat - state("H", "T", t_evap, "Q", 1) + liquid)
    t_discharge = state("T", "P", p_cond, "H", compressed(t_middle, p_cond)) - 273.15
    found = CYCLE_RESULT_TWO_STAGE(
        ["cop", "flow_ratio", "t_discharge"], "R717", 4, 76, 0, 30, 0.78, p_middle / 1e3, "intercooler"
    )
    assert found == approx([cop, ratio, t_discharge], rel=1e-6)


def test_steam_needs_a_condenser_above_it_and_the_ua_of_boiling_water():
    design = table(HEAT_PUMP_SIZE, {"fluid": "R1233zd(E)", "eta_s": 0.72}, STEAM, 70, 120, 500, 3, 3)
    # The steam tables give 2705.9 kJ/kg at 120 °C, and 377.1 for water at 90 °C.
    assert design["sink_flow"] == approx(500 / (2705.9 - 377.1), rel=1e-3)
    assert design["t_cond"] > 120
    h_out = PropsSI("H", "P", 1e3 * design["p_cond"], "Q", 0, "R1233zd(E)") - PropsSI(
        "H", "T", 273.15, "Q", 0, "R1233zd(E)"
    )
    h_out = 200 + h_out / 1e3
    ends = h_out + 500 / design["mass_flow"], h_out
    ua = HX_ZONED_RESULT("ua", "R1233zd(E)", design["p_cond"], *ends, 90, 120, 500, "steam", SAT_P("water", 120))
    assert design["ua_cond"] == approx(ua, rel=3e-3)


@pytest.mark.parametrize("cooling", ["wet_suction", "liquid_injection", "oil_cooler", "oil_cooler_to_sink"])
def test_cooling_holds_the_discharge_and_is_idle_below_the_limit(cooling):
    compressor = R32 | {"swept_volume": 5, "cooling": cooling}
    assert COMPRESSOR_MAP("t_discharge", compressor, -20, 57, 5) == approx(115, abs=1e-3)
    assert CYCLE_RESULT("t_discharge", "R32", -20, 57, 5, 3, 0.68, cooling=cooling, t_discharge_max=115) == approx(
        115, abs=1e-3
    )
    uncooled = COMPRESSOR_MAP(["power", "t_discharge"], R32 | {"swept_volume": 5}, 5, 35, 5)
    assert COMPRESSOR_MAP(["power", "t_discharge"], compressor, 5, 35, 5) == approx(uncooled)
    with pytest.raises(OutOfRangeError, match=f"{cooling} cannot keep it"):
        COMPRESSOR_MAP("power", compressor | {"t_discharge_max": 58}, -20, 57, 5)


def test_the_shell_takes_its_share_from_the_gas_and_leaves_the_power():
    plain, cooled = (table(CYCLE_RESULT, "R290", 0, 50, 5, 3, 0.7, 0, 0.9, shell_loss=loss) for loss in (0, 0.1))
    assert cooled["w_drive"] == plain["w_drive"]
    assert plain["q_cond"] - cooled["q_cond"] == approx(0.1 * plain["w_drive"])


@pytest.mark.parametrize(("t_source", "duty"), [(-10, None), (7, None), (25, None), (7, 20)])
def test_no_fixed_pressure_beats_the_best(t_source, duty):
    compressor = CO2 | {"swept_volume": 4.5, "speed": 50, "speed_min": 20}
    machine = HOT_WATER | {"ua_evap": 4.7, "ua_cond": 4.3}
    best = HEAT_PUMP_RESULT("cop", compressor, machine | {"p_gas_cooler": "Best"}, t_source, 65, duty)
    fixed = [
        HEAT_PUMP_RESULT("cop", compressor, machine | {"p_gas_cooler": p}, t_source, 65, duty)
        for p in range(8000, 12_001, 100)
        if HEAT_PUMP_RESULT("status", compressor, machine | {"p_gas_cooler": p}, t_source, 65, duty) == "ok"
    ]
    # The scan's steps of 1 bar miss a little of a sharp peak.
    assert 1 - 1e-4 < best / max(fixed) < 1.003


def test_a_co2_pack_condenses_on_a_cold_day_and_not_on_a_warm_one():
    compressor = CO2 | {"swept_volume": 20}
    machine = {"source": "MPG 35%", "source_change": 4, "sink": "air", "sink_flow": 12, "sink_given": "inlet"}
    machine |= {"mode": "cooling", "ua_evap": 15, "ua_cond": 14, "superheat": 5}
    best = machine | {"p_gas_cooler": "best"}
    assert HEAT_PUMP_RESULT("cop", compressor, best, -4, 5) == approx(
        HEAT_PUMP_RESULT("cop", compressor, machine, -4, 5)
    )
    assert HEAT_PUMP_RESULT("p_high", compressor, best, -4, 35) > 8000
    assert HEAT_PUMP_RESULT("p_high", compressor, best | {"p_high_max": "80 bar"}, -4, 35) == approx(8000)


FIXED = {"fluid": "R290", "swept_volume": 10, "eta_s": 0.7}
BRINE = {"source": "MPG 25%", "source_flow": 1.5, "sink": "water", "sink_flow": 1.5, "ua_evap": 3, "ua_cond": 3.3}


def test_compressors_in_steps():
    one, two, three = (
        table(HEAT_PUMP_RESULT, FIXED | {"swept_volume": 10 * count}, BRINE, 0, 35) for count in (1, 2, 3)
    )
    pack = FIXED | {"count": 3}
    assert HEAT_PUMP_RESULT(["duty", "power"], pack, BRINE, 0, 35) == approx([three["duty"], three["power"]])
    between = HEAT_PUMP_RESULT(["power", "compressors"], pack, BRINE, 0, 35, 0.75 * one["duty"] + 0.25 * two["duty"])
    assert between == approx([0.75 * one["power"] + 0.25 * two["power"], 1.25], rel=1e-4)
    # EN 14825, for half the time with Cdh 0.9.
    assert HEAT_PUMP_RESULT("cop", pack, BRINE, 0, 35, one["duty"] / 2) == approx(one["cop"] * 0.5 / 0.55)


def test_a_compressor_is_switched_off_to_stay_inside_the_envelope():
    two, three = (HEAT_PUMP_RESULT("t_cond", FIXED | {"count": count}, BRINE, 0, 55) for count in (2, 3))
    pack = FIXED | {"count": 3, "t_cond": (20, (two + three) / 2)}
    assert list(HEAT_PUMP_RESULT(["compressors", "held_by"], pack, BRINE, 0, 55)) == [2, "t_cond high"]


def test_a_pump_and_its_ua_follow_the_load():
    compressor = FIXED | {"swept_volume": 30, "speed": 100, "speed_min": 20}
    following = BRINE | {"source_power": 0.4, "source_flow_min": 0.4}
    for speed, share in ((100, 1), (60, 0.6), (20, 0.4)):
        constant = BRINE | {
            "source_flow": 1.5 * share,
            "source_power": 0.4 * share**2.5,
            "ua_evap": 3 * math.sqrt(share),
        }
        found, expected = (
            HEAT_PUMP_RESULT("cop", compressor, each, 0, 35, None, speed) for each in (following, constant)
        )
        assert found == approx(expected, rel=1e-5)


def test_a_varied_flow_stays_above_its_minimum():
    machine = BRINE | {"sink_flow": None, "sink_change": 5, "sink_flow_rated": 1.5, "sink_flow_min": 0.5}
    assert HEAT_PUMP_RESULT("sink_flow", FIXED, machine, 0, 35) == approx(0.75)
    assert HEAT_PUMP_RESULT("t_sink_in", FIXED | {"count": 3}, machine, 0, 35) == approx(30)


def test_a_regenerator_gives_what_it_can_where_the_liquid_is_too_cold():
    found = table(HEAT_PUMP_RESULT, FIXED, BRINE | {"regeneration": 30}, 15, 30)
    assert found["t_suction"] == approx(found["t_cooler_out"] - 1)


@pytest.mark.parametrize(
    ("compressor", "machine", "error", "reason"),
    [
        ({"swept_volume_high": 5}, {}, InvalidInputError, "rows of a high stage"),
        ({"swept_volume_high": 5}, {"cycle": "economiser", "p_middle": 800}, InvalidInputError, "clear either"),
        ({"swept_volume_high": 40}, {"cycle": "economiser"}, OutOfRangeError, "lower swept_volume_high"),
        ({"fluid": "R454B"}, {"cycle": "intercooler"}, OutOfRangeError, "would split it"),
        ({"fluid": "R454C"}, {"cycle": "flash_tank"}, OutOfRangeError, "would split it"),
        ({"cooling": "oil_cooler"}, {}, InvalidInputError, "needs t_discharge_max"),
        ({}, {"p_middle": 800}, InvalidInputError, "p_middle would be ignored"),
        ({}, {"t_feed": 20}, InvalidInputError, "sink_flow would be ignored"),
        ({}, {"sink": "steam"}, InvalidInputError, "sink_flow would be ignored"),
        ({}, {"sink": "steam", "sink_flow": None, "t_feed": 50}, OutOfRangeError, "must leave warmer"),
        ({}, {"p_gas_cooler": "optimum"}, InvalidInputError, "p_gas_cooler"),
        ({}, {"evaporator": "plates"}, InvalidInputError, "is only the first word"),
        ({}, {"evaporator": {"length": 470}}, InvalidInputError, 'the row "plates"'),
    ],
)
def test_rows_that_do_not_fit_together_are_refused(compressor, machine, error, reason):
    with pytest.raises(error, match=reason):
        HEAT_PUMP_RESULT("cop", FIXED | compressor, BRINE | machine, 0, 35)

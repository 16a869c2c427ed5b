"""Jobs that an engineer would bring to heat-pump."""

import csv
from pathlib import Path

import openpyxl
import pytest
from pytest import approx  # noqa: PT013

import hpxl
from hpxl import CellError
from hpxl_udfs import SAT_P

WORKBOOK = "heat-pump"
PASSES = "All checks pass"
with Path(__file__).with_name("heat_pump_jobs.csv").open(encoding="utf-8") as file:
    JOBS = {
        row.pop("job"): {
            name: float(cell) if name == "duty" or name[:2] == "t_" else cell for name, cell in row.items()
        }
        for row in csv.DictReader(file)
    }
# These take several seconds each, and other jobs have their circuits.
SLOW = ("small water heater", "CO2 district", "CO2 booster")
# Bitzer's polynomials for a piston compressor on R290, as in tests/rating/conftest.py.
MAP = [
    ["fluid", "R290"],
    ["superheat", 10],
    ["t_evap", -40, 10],
    ["t_cond", 10, 65],
    ["power", "W", 397.9202, -53.12455, 67.6969, -1.577868, 1.625803, -0.247164, -0.009470434, 0.01423954, 0.004254529,
     7.382762e-5],
    ["mass_flow", "kg/h", 129.5214, 4.306878, 0.1407043, 0.05108367, 0.003629075, -0.006718321, 2.267221e-4,
     -9.126618e-5, -1.402238e-4, -1.208508e-5],
]  # fmt: skip


@pytest.fixture
def fresh(root):
    return hpxl.load(root / "workbooks" / f"{WORKBOOK}.xlsx")


@pytest.mark.parametrize("job", [job for job in JOBS if job not in SLOW])
def test_ten_inputs_give_a_machine_that_meets_its_job(book_with, job):
    inputs = JOBS[job]
    book = book_with(**inputs)
    assert book["status"] == PASSES
    assert book.errors == []
    assert 1 <= book["capacity"] / inputs["duty"] < 1.005
    for name in ("t_source_in", "t_source_out", "t_sink_in", "t_sink_out"):
        assert book[f"{name}_rated"] == approx(inputs[name], abs=1.5 if inputs["source"] == "air" else 0.3)
    # Real machines reach 25 to 70 % of Carnot's COP between the mean temperatures of their streams.
    t_cold, t_hot = (273.15 + (inputs[f"t_{side}_in"] + inputs[f"t_{side}_out"]) / 2 for side in ("source", "sink"))
    t_hot = 273.15 + inputs["t_sink_out"] if inputs["sink"] == "steam" else t_hot
    carnot = (t_hot if inputs["mode"] == "heating" else t_cold) / (t_hot - t_cold)
    assert 0.25 < book["cop"] / carnot < 0.7
    assert 0.05 < book["charge"] / inputs["duty"] < 0.6
    # The capacity of R744 follows its best pressure, which is a flat optimum.
    assert book["table_part_load"][1][1] == approx(book["capacity"], rel=0.01 if inputs["fluid"] == "R744" else 1e-4)
    highest = max(cell for row in book["table_p_cond"] for cell in row if isinstance(cell, float))
    assert book["p_design_high_side"] >= (highest - 101.4) / 900


def test_the_opening_machine_is_like_certified_ones(book_with):
    """The median of 111 KEYMARK units on R290 has ηs = 143 % at 55 °C; nine in ten lie within 12 % of it."""
    assert book_with()["eta_seasonal"] == approx(143, rel=0.08)


def test_one_changed_duty_moves_everything_that_has_a_size(book_with):
    names = ("swept_volume", "area_evap", "area_cond", "charge", "source_power_used", "p_design_used", "heat")
    before = {name: book_with()[name] for name in (*names, "spf")}
    book = book_with(duty=14)
    for name in names:
        assert book[name] / before[name] == approx(1.4, rel=0.2), name
    assert book["spf"] == approx(before["spf"], rel=0.02)


def test_quick_ratings_are_near_those_by_geometry(book_with):
    quick = {name: book_with()[name] for name in ("spf", "scop", "table_cop")}
    book = book_with(rating="geometry")
    assert [book["spf"], book["scop"]] == approx([quick["spf"], quick["scop"]], rel=0.03)
    for exact, row in zip(book["table_cop"], quick["table_cop"], strict=True):
        assert row == approx(exact, rel=0.04)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("compressor_type", "piston"),
        ("count", 2),
        ("superheat", 8),
        ("eta_s", 0.7),
        ("t_cond_max", 60),
        ("plates_cond", 30),
        ("coil_evap_fin_pitch", 3),
        ("coil_evap_rows", 2),
        ("condenser", "UA"),
        ("ua_evap", 1.2),
        ("source_power", 0.2),
        ("suction_length", 12),
        ("p_design_high", 3),
        ("p_design", 8),
    ],
)
def test_a_given_value_is_used_and_the_machine_still_gives_its_duty(book_with, name, value):
    before = [book_with()[each] for each in ("cop", "spf", "charge", "p_design_high_side")]
    book = book_with(**{name: value})
    assert (book["status"], book[f"{name}_used"]) == (PASSES, value)
    assert book["capacity"] == approx(10, rel=0.005)
    assert [book[each] for each in ("cop", "spf", "charge", "p_design_high_side")] != before


def test_a_compressor_that_is_too_small_fails(book_with):
    book = book_with(swept_volume_override=12)
    assert book["swept_volume"] == 12
    assert "raise count, or lower duty" in book["status"]


def test_a_map_takes_the_place_of_the_sized_compressor(fresh):
    fresh["compressor"] = [row + [None] * (12 - len(row)) for row in MAP]
    fresh["duty"] = 6
    assert fresh["status"] == PASSES
    t_evap, t_cond = fresh["t_evap"], fresh["t_cond"]
    terms = [1, t_evap, t_cond, t_evap**2, t_evap * t_cond, t_cond**2]
    terms += [t_evap**3, t_cond * t_evap**2, t_evap * t_cond**2, t_cond**3]
    power = sum(term * factor for term, factor in zip(terms, MAP[4][2:], strict=True)) / 1000
    assert fresh["power_electric"] - fresh["source_power_used"] - fresh["sink_power_used"] == approx(power, rel=0.03)
    assert fresh["p_high_limit"] == approx(SAT_P("R290", 65))
    fresh["fluid"] = "R32"
    assert "is for R290, and fluid is R32" in fresh["status"]


def test_a_data_sheet_takes_the_place_of_all_sized_parts(fresh):
    fresh["data_sheet"] = [[-7, 55, 10.4, 4.9, None], [7, 35, 16, 3.7, None]]
    assert fresh["status"] == PASSES
    assert [fresh["capacity"], fresh["power_electric"]] == approx([10.4, 4.9], rel=0.02)
    assert fresh["evaporator_used"] == "UA"


def test_the_business_case_follows_from_its_prices(book_with):
    prices = {"price_electricity": 0.2, "price_fuel": 0.1, "investment": 20_000, "investment_other": 5_000}
    book = book_with(**prices, efficiency_other=0.9, maintenance=0, interest=0.05, lifetime=20)
    saving = book["heat"] / 0.9 * 0.1 - book["heat"] / book["spf"] * 0.2
    assert book["payback"] == approx(15_000 / saving)
    # The present value of 1 a year for 20 years at 5 %, from an annuity table.
    assert book["present_value"] == approx(12.4622 * saving - 15_000, abs=1)
    assert book_with(price_fuel=0.01)["payback"] == "never"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"duty": -1}, "duty must be a number above 0"),
        ({"duty": 0.01}, "designed only from 0.1 kW"),
        ({"cycle": "transcritical"}, "make cycle single_stage"),
        ({"fluid": "R29O"}, "R29O"),
        ({"t_source_out": -5}, "must be at least 0.5 K below t_source_in"),
        ({"t_sink_out": 40}, "must be above t_sink_in"),
        ({"source": "water"}, "make source a brine"),
        ({"t_sink_in": 100, "t_sink_out": 110}, "critical"),
        ({"fluid": "R454C", "cycle": "flash_tank"}, "use the economiser"),
        ({"evaporator": "plates"}, "a coil is for air"),
        ({"ua_cond": 2, "plates_cond": 30}, "its plates would be ignored"),
        ({"coil_cond_rows": 3}, "rows"),
    ],
)
def test_a_bad_input_gives_one_message(book_with, inputs, words):
    book = book_with(**inputs)
    assert words in book["status"]
    assert all(isinstance(book[name], CellError) for name in ("capacity", "cop", "swept_volume", "charge", "payback"))


@pytest.mark.parametrize(("cycle", "is_said"), [("transcritical", True), ("single_stage", False)])
def test_a_transcritical_circuit_that_condenses_says_so(book_with, cycle, is_said):
    job = {"fluid": "R744", "mode": "cooling", "t_source_in": -25, "t_source_out": -30, "sink": "MPG 35%"}
    rows = book_with(**job, t_sink_in=-8, t_sink_out=-4, cycle=cycle)["Design!A1:E40"]
    note = next(row[4] for row in rows if row[0] == "capacity")
    assert note.endswith("subcritical") == is_said


def test_the_command_prints_only_that_message(cli, root):
    run = cli("recalc", str(root / "workbooks" / f"{WORKBOOK}.xlsx"), "--set", "t_sink_out=40")
    assert run.status == 1
    assert len(run.out.splitlines()) == 1
    assert run.out.startswith("FAILED: the condenser warms the sink")


@pytest.mark.parametrize(
    ("inputs", "check"),
    [
        (JOBS["air to air"] | {"fluid": "R290"}, "check_indoor_coil"),
        ({"location": "room"}, "check_charge"),
        ({"suction_override": "10x1"}, "check_suction"),
        ({"plates_cond": 4}, "check_condenser"),
        ({"p_design": 25}, "check_backup_share"),
    ],
)
def test_a_doubtful_design_fails_its_check(book_with, failed, inputs, check):
    assert check in failed(book_with(**inputs))


@pytest.mark.parametrize("source", ["wastewater", "seawater"])
def test_dirty_or_salt_water_gets_no_brazed_pack(book_with, source):
    book = book_with(source=source, t_source_in=12, t_source_out=7)
    assert (book["status"], book["evaporator_used"], book["condenser_used"]) == (PASSES, "UA", "plates")


def test_no_formula_is_too_long_for_excel(root):
    workbook = openpyxl.load_workbook(root / "workbooks" / f"{WORKBOOK}.xlsx")
    assert max(len(str(cell.value)) for sheet in workbook for row in sheet.iter_rows() for cell in row) <= 8192

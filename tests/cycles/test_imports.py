"""Importing scipy takes longer than thousands of cycles, and the first cell of a workbook would wait for it."""

import subprocess
import sys

PROGRAM = """
import sys

import hpxl_udfs as udfs

called = set()


def call(name, *arguments, **named):
    called.add(name)
    answer = getattr(udfs, name)(*arguments, **named)
    assert "scipy" not in sys.modules, (name, arguments, named)
    return answer


def cycle(suffix, *arguments, **named):
    call(f"CYCLE_COP{suffix}", *arguments, **named)
    call(f"CYCLE_STATES{suffix}", *arguments, **named)
    call(f"CYCLE_RESULT{suffix}", "all", *arguments, **named)


def machine(compressor, rows, point):
    design = call("HEAT_PUMP_SIZE", "all", compressor, rows, *point, 8, 3, 3).set_index("item")["value"]
    volumes = ["swept_volume", "swept_volume_high"] if "cycle" in rows else ["swept_volume"]
    compressor = compressor | {row: design[row] for row in volumes}
    call("HEAT_PUMP_RESULT", "all", compressor, rows | {row: design[row] for row in ("ua_evap", "ua_cond")}, *point, 6)
    return compressor, design


streams = {"source": "MPG 25%", "source_flow": 0.5, "sink": "water", "sink_flow": 0.4, "superheat": 5}
for fluid in ("R290", "R454C"):
    cycle("", fluid, -5, 50, 5, 3, 0.7)
    cycle("", fluid, -25, 60, 5, 3, 0.6, cooling="wet_suction", t_discharge_max=85)
    cycle("_TWO_STAGE", fluid, -20, 55, 5, 3, 0.7)
    cycle("_CASCADE", "R744", fluid, -45, 35, 3, 2, 0.75)
    cycle("_HEAT_DRIVEN", fluid, 5, 35, 70, 5, 2, 0.8)
    for name in ("single_stage", "economiser"):
        call("CYCLE_RESULT_MATCHED", "all", name, fluid, 10, 5, 40, 55, 3, 3, 5, 5, 0.7, source="water", sink="water")
    compressor, design = machine({"fluid": fluid, "eta_s": 0.7}, streams, (0, 45))
    call("HEAT_PUMP_UA", "all", compressor, streams, 0, 45, design["duty"], design["power"])
    machine({"fluid": fluid, "eta_s": 0.7, "speed": 60, "speed_min": 20}, streams | {"cycle": "economiser"}, (0, 55))
cycle("_TRANSCRITICAL", "R744", 0, 35, 5, 0.7)
cycle("_TWO_STAGE", "R744", -15, 38, 5, 0, 0.7, method="intercooler", p_gas_cooler="best")
call("CYCLE_RESULT_MATCHED", "all", "transcritical", "R744", 10, 5, 20, 65, 3, 3, 5, 0, 0.7)
call("CYCLE_RESULT_MATCHED", "all", "cascade", "R134a", -20, -25, 60, 70, 3, 3, 3, 3, 0.7, fluid_low="R290")
machine({"fluid": "R744", "eta_s": 0.7}, streams | {"sink_flow": 0.05, "p_gas_cooler": "best"}, (5, 60))
machine({"fluid": "R290", "eta_s": 0.7}, streams | {"source": "air", "source_flow": 1.2, "humidity": 0.85}, (7, 35))
forgotten = {name for name in dir(udfs) if name.startswith("CYCLE_")} - called
assert not forgotten, forgotten
"""


def test_the_cycles_and_the_machine_do_not_import_scipy():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


PROPERTY_FIRST = """
import sys

from hpxl.cli import main

assert main(["eval", '=REFPROP_H("R290","TQ",0,0)']) == 0
assert "hpxl.physics.machine" not in sys.modules
assert main(["eval", "=LMTD(60,40,30,40)", "=NO_SUCH(1)"]) == 1

import hpxl_udfs
from hpxl.cells import functions
from hpxl_udfs import *

assert {name.upper() for name in hpxl_udfs.__all__} == set(functions())
assert HEAT_PUMP_FIT is hpxl_udfs.HEAT_PUMP_FIT
"""


def test_a_property_does_not_wait_for_the_other_functions_and_they_still_come():
    done = subprocess.run([sys.executable, "-c", PROPERTY_FIRST], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert [line[:6] for line in done.stdout.splitlines()[1:]] == ["14.426", "#NAME?"]

"""The steps from a job to the two complete blocks of its machine.

The machine is first sized by its pinches. Then the exchangers are chosen for that point, and last the compressor is
sized again with those exchangers, so that the machine gives its duty.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from hpxl.cells.blocks import spelling
from hpxl.errors import InvalidInputError, OutOfRangeError
from hpxl.physics.circuits.circuit import Circuit, Mode
from hpxl.physics.circuits.layout import Cycle
from hpxl.physics.compressors.cooling import Method
from hpxl.physics.fluids.humid_air import CP_AIR
from hpxl.physics.machine.design import choices
from hpxl.physics.machine.design.job import Job
from hpxl.physics.machine.design.parts import Kind, mover_power, usual_kind
from hpxl.physics.machine.fitting.fit import Miss
from hpxl.physics.machine.fitting.points import SheetPoint
from hpxl.physics.machine.operating_point import OperatingPoint
from hpxl.physics.machine.operation import operate
from hpxl.physics.machine.request import full_request
from hpxl.physics.machine.sizing import sized_point, with_pinches
from hpxl.physics.streams.secondary import secondary
from hpxl_udfs.heat_pumps.block import BEST
from hpxl_udfs.heat_pumps.data_sheet import fitted
from hpxl_udfs.heat_pumps.drafts import Drafts
from hpxl_udfs.heat_pumps.geometry import coil_rows, pack_rows
from hpxl_udfs.heat_pumps.job import DesignPoint, OwnPart

PARTS = ("evaporator", "condenser")
UAS = ("ua_evap", "ua_cond")
_SIDES = ("source", "sink")
# So that the rated machine never falls short of its duty by the solver's noise.
_RESERVE = 1.0003
_MAX_SURPLUS = 0.004
_AIR_ROUNDS = 3
_VOLUME_ROUNDS = 5

Pinches = tuple[float | None, float | None]


class Design(NamedTuple):
    """`point` is the full load at the design temperatures. `reasons` say why an exchanger is given by a UA."""

    job: Job
    drafts: Drafts
    point: OperatingPoint
    pinches: Pinches = (None, None)
    reasons: tuple[str, ...] = ("", "")
    misses: Sequence[Miss] = ()


def design(drafts: Drafts, given: DesignPoint, points: Sequence[SheetPoint]) -> Design:
    """Return the machine for the job. With `points`, it is that of the data sheet, whatever the duty."""
    job = _job(drafts, given)
    job.require_possible()
    drafts = _with_usual_rows(drafts, job, is_sized=not points)
    if points:
        for index in range(len(PARTS)):
            _require_open(given, index, "the points give")
        # The fit gives these rows again, once it knows the flows of which they are shares.
        held = {"source_flow_min": None, "sink_flow_min": None, **_held_changes(drafts, job)}
        drafts, misses = fitted(drafts.with_rows(held), points)
        circuits = [_full_load(drafts, job).circuit, *(miss.found.circuit for miss in misses if miss.found)]
        drafts = _with_limits(drafts, job, circuits)
        return Design(job, drafts, _full_load(drafts, job), reasons=("it is fitted to the points",) * 2, misses=misses)
    pinches = _pinches(drafts, job, given)
    drafts, first = _by_pinches(drafts, job, pinches)
    controls = choices.usual_controls(job, first.circuit)
    if first.machine.p_gas_cooler:
        controls.pop("t_cond_min", None)
    drafts = drafts.with_rows(controls)
    reasons = []
    for side, pinch in enumerate(pinches):
        drafts, reason = _with_exchanger(drafts, job, first, side, given.parts[side]) if pinch else (drafts, "")
        reasons.append(reason)
    last = _sized(drafts, job, (None, None))
    drafts = _with_limits(_with_sizes(drafts, job, last), job, [last.circuit])
    drafts = _giving_the_duty(drafts, job)
    return Design(job, drafts, _full_load(drafts, job), pinches, tuple(reasons))


def _job(drafts: Drafts, given: DesignPoint) -> Job:
    rows = drafts.machine.rows
    return Job(
        drafts.compressor.rows["fluid"],
        rows.get("mode", Mode.HEATING),
        rows.get("cycle", Cycle.SINGLE_STAGE),
        given.duty,
        secondary(rows["source"]),
        *given.t_source,
        secondary(rows["sink"].fluid),
        *given.t_sink,
        rows["sink"].is_steam,
        ["source", "wastewater"] in ([spelling(str(cell)) for cell in row[:2]] for row in drafts.machine.cells),
    )


def _with_usual_rows(drafts: Drafts, job: Job, is_sized: bool) -> Drafts:
    own = drafts.compressor.rows
    rows = choices.usual_settings(job)
    p_gas_cooler = drafts.machine.rows.get("p_gas_cooler")
    if choices.is_co2(job) and ("p_high" in own or not drafts.has_map):
        rows["p_gas_cooler"] = BEST
    if p_gas_cooler and p_gas_cooler != BEST:
        del rows["subcooling"]
    if "power_idle" in drafts.given:
        del rows["cdh"]
    if job.is_once_through and not {"sink_flow", "sink_change"} & drafts.given:
        rows["t_feed"] = job.t_sink_in
    compressor = choices.usual_compressor(job, own.get("type"))
    if drafts.has_map:
        compressor = {"t_discharge_max": compressor["t_discharge_max"], "cooling": Method.NONE}
    elif not is_sized:
        compressor = {row: compressor[row] for row in ("type", "t_discharge_max", "cooling")}
    else:
        compressor["speed"] = own.get("speed", own.get("speed_max", compressor["speed"]))
        compressor["speed_min"] = min(compressor["speed_min"], compressor["speed"])
        compressor["count"] = 1 if "swept_volume" in own else compressor["count"]
    return drafts.with_rows(rows | compressor)


def _held_changes(drafts: Drafts, job: Job) -> dict[str, float]:
    """Return the rows that hold the job's temperatures, for each stream whose flow is still open."""
    rows = drafts.machine_rows
    changes = {"source": job.t_source_in - job.t_source_out, "sink": job.sink_rise}
    if "t_feed" in rows or job.raises_steam:
        del changes["sink"]
    if "humidity" in rows:
        del changes["source"]
    return {
        f"{side}_change": change
        for side, change in changes.items()
        if not {f"{side}_flow", f"{side}_change"} & rows.keys()
    }


def _pinches(drafts: Drafts, job: Job, given: DesignPoint) -> Pinches:
    """Return None for an exchanger that the machine's block gives."""
    pinches: list[float | None] = []
    for index, usual in enumerate(choices.usual_pinches(job)):
        own = given.pinches[index]
        if rows := {PARTS[index], UAS[index]} & drafts.given:
            _require_open(given, index, f"{rows.pop()} gives")
            pinches.append(None)
        else:
            pinches.append(usual if own is None else own)
    return pinches[0], pinches[1]


def _require_open(given: DesignPoint, index: int, cause: str) -> None:
    """Refuse what the job fixes of an exchanger that is not sized."""
    own = given.parts[index]
    ignored = [
        *own.rows,
        *["pinch"] * (given.pinches[index] is not None),
        *["kind"] * (own.kind not in (None, Kind.UA)),
    ]
    if ignored:
        raise InvalidInputError(f"{cause} the {PARTS[index]}, so its {ignored[0]} would be ignored: clear one of them")


def _temperatures(drafts: Drafts, job: Job) -> tuple[float, float]:
    rows = drafts.machine_rows
    return (
        job.t_source_in if rows["source_given"] == "inlet" else job.t_source_out,
        job.t_sink_in if rows["sink_given"] == "inlet" else job.t_sink_out,
    )


def _full_load(drafts: Drafts, job: Job) -> OperatingPoint:
    return operate(*drafts.blocks(), *_temperatures(drafts, job))


def _sized(drafts: Drafts, job: Job, pinches: Pinches) -> OperatingPoint:
    """Return the design point, with all flows at their rated values. A compressor of given size keeps that size."""
    at_rated_flows = drafts.with_rows({"source_flow_min": None, "sink_flow_min": None, **_held_changes(drafts, job)})
    compressor, machine = at_rated_flows.blocks()
    machine = with_pinches(machine, *pinches)
    if drafts.has_map or "swept_volume" in drafts.given:
        return operate(compressor, machine, *_temperatures(drafts, job))
    return sized_point(full_request(compressor, machine, *_temperatures(drafts, job), job.duty, None), pressures_max=0)


def _by_pinches(drafts: Drafts, job: Job, pinches: Pinches) -> tuple[Drafts, OperatingPoint]:
    """Return the first design point. Moist air needs a flow, which is the one that leaves at t_source_out."""
    if "humidity" not in drafts.machine_rows or "source_flow" in drafts.given:
        return drafts, _sized(drafts, job, pinches)
    drop = job.t_source_in - job.t_source_out
    flow = job.duty / (CP_AIR * drop)
    for _ in range(_AIR_ROUNDS):
        point = _sized(drafts.with_rows({"source_flow": flow}), job, pinches)
        flow *= (job.t_source_in - point.evaporator.t_out) / drop
    drafts = drafts.with_rows({"source_flow": flow})
    return drafts, _sized(drafts, job, pinches)


def _with_exchanger(drafts: Drafts, job: Job, first: OperatingPoint, index: int, own: OwnPart) -> tuple[Drafts, str]:
    """Return the blocks with the evaporator (0) or the condenser (1). For a UA, also return the reason."""
    part = PARTS[index]
    side = (first.machine.source, first.machine.sink)[index]
    leg = (first.circuit.evaporator_leg, first.circuit.condenser_leg)[index]
    stream = (first.source, first.point.sink_in_condenser)[index]
    kind, reason = (own.kind, "") if own.kind else usual_kind(job, side, stream.t_in)
    if kind is not Kind.UA:
        if (kind is Kind.COIL) != side.secondary.is_air:
            raise InvalidInputError(f"{part}: a coil is for air, and plates are for a liquid: change its kind")
        try:
            rows = coil_rows(job, side, leg, stream, own) if kind is Kind.COIL else pack_rows(side, leg, stream, own)
        except (OutOfRangeError, InvalidInputError) as error:
            if own.kind or own.rows:
                raise type(error)(f"{part}: {error}") from None
            reason = f"no usual {'coil' if kind is Kind.COIL else 'brazed pack'} suits this duty"
        else:
            return replace(drafts, parts={**drafts.parts, part: rows}), ""
    if own.rows:
        raise InvalidInputError(
            f"the {part} is given by a UA, so its {next(iter(own.rows))} would be ignored: clear it"
        )
    ua = (first.evaporator, first.condenser)[index].ua
    return drafts.with_rows({UAS[index]: ua}), reason


def _with_sizes(drafts: Drafts, job: Job, point: OperatingPoint) -> Drafts:
    """Return the blocks with the flows, the fans and pumps, and the swept volumes of this point."""
    rows: dict[str, Any] = {}
    circuit = point.circuit
    sides = (point.machine.source, point.machine.sink)
    heats = (circuit.duty_evap, circuit.duty_cond)
    for side, stream, transfer, heat in zip(
        sides, (point.source, point.sink), (point.evaporator, point.condenser), heats, strict=True
    ):
        if side.name == "sink" and job.raises_steam:
            continue
        is_varied = side.t_feed or f"{side.name}_change" in drafts.given
        rows[f"{side.name}_flow_rated" if is_varied else f"{side.name}_flow"] = stream.mass_flow
        rows[f"{side.name}_power"] = _rounded_up(mover_power(side, stream, transfer, heat), 3)
    if not drafts.has_map and "swept_volume" not in drafts.given:
        swept_volume = point.request.compressor.swept_volume or 0.0
        rows["swept_volume"] = _rounded_up(3600 * _RESERVE * swept_volume, 4) / 3600
    has_free_middle = not (drafts.has_map or point.machine.p_middle or point.machine.seeks_best_pressure)
    if job.cycle is not Cycle.SINGLE_STAGE and has_free_middle:
        rows["swept_volume_high"] = _rounded_up(3600 * _RESERVE * (point.running.swept_volume_high or 0.0), 4) / 3600
    return drafts.with_rows(rows)


def _with_limits(drafts: Drafts, job: Job, circuits: Sequence[Circuit]) -> Drafts:
    """Return the blocks with an envelope and a pressure limit around these points. A map has its own."""
    if drafts.has_map:
        return drafts
    if drafts.machine_rows.get("p_gas_cooler") == BEST:
        return drafts.with_rows({"p_high_max": choices.usual_pressure_limit(job, circuits)})
    if "p_gas_cooler" in drafts.given:
        return drafts
    spans = choices.usual_envelope(job, circuits, drafts.machine_rows.get("t_cond_min"))
    return drafts.with_rows({span.name: {None: span} for span in spans})


def _giving_the_duty(drafts: Drafts, job: Job) -> Drafts:
    """Return the blocks with a corrected swept volume, since a built machine chooses another best pressure."""
    for _ in range(_VOLUME_ROUNDS if "swept_volume" in drafts.added else 0):
        share = _full_load(drafts, job).duty / job.duty
        if 1 <= share < 1 + _MAX_SURPLUS:
            break
        swept_volume = drafts.added["swept_volume"] * (1 + _MAX_SURPLUS / 3) / share
        drafts = drafts.with_rows({"swept_volume": _rounded_up(3600 * swept_volume, 4) / 3600})
    return drafts


def _rounded_up(value: float, digits: int) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return step * math.ceil(value / step)

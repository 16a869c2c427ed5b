"""What an engineer would choose for a job, as rows of the two blocks in SI. All are rules of thumb."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from hpxl.errors import ZERO_CELSIUS
from hpxl.physics.circuits.circuit import Circuit
from hpxl.physics.circuits.design import condensing_cycle
from hpxl.physics.circuits.layout import Cycle, Layout
from hpxl.physics.compressors.compression import IdealCompressor
from hpxl.physics.compressors.cooling import Method
from hpxl.physics.compressors.envelope import Span
from hpxl.physics.compressors.usual import CompressorType
from hpxl.physics.exchangers import moist_air
from hpxl.physics.fluids import Constant
from hpxl.physics.machine import usual
from hpxl.physics.machine.design.job import Job
from hpxl.physics.numerics import clip
from hpxl.physics.piping.lines.tubes import attacks_copper

_M3_PER_HOUR = 1 / 3600
_MAX_COUNT = 12
# Compression must end this far above the dew point, in K.
_MIN_DISCHARGE_SUPERHEAT = 6.0
# For the friction of the liquid line, and for the valve, in K.
_SUBCOOLING_RESERVE = 1.5
_REGENERATIONS = (0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0)
# Rotary and scroll compressors are not built for a hotter sink, or for a freezer's suction.
_HOT_SINK = ZERO_CELSIUS + 80
_COLD_SOURCE = ZERO_CELSIUS - 15
# An open industrial compressor does not heat its suction gas in a motor.
_ETA_S_OF_LARGE_PISTONS = 0.8
_T_DISCHARGE_OF_PISTONS = ZERO_CELSIUS + 150
_T_DISCHARGE_OF_SCREWS = ZERO_CELSIUS + 100
# A scroll with an injection port is built for a high lift.
_RATIOS_OF_INJECTION_SCROLLS = (2.6, 3.4)
_COLDEST_OUTDOORS = ZERO_CELSIUS - 32
_T_COND_MAX_IN_AIR = ZERO_CELSIUS + 62
_T_COND_MAX_FOR_HOT_WATER = ZERO_CELSIUS + 69
# In Pa. Parts for R410A and R32 are built for this working pressure.
_P_HIGH_MAX = 4.1e6
# These are 90 % of the design pressures of 120, 130 and 140 bar.
_LIMITS_OF_CO2 = (10.9e6, 11.8e6, 12.7e6)


class _Range(NamedTuple):
    """The compressors of one type: the largest in m³/h, how many may run side by side, and their speeds in Hz."""

    swept_volume_max: float
    count_max: int
    speed_min: float
    speed_max: float


_ROTARY = _Range(10, 1, 25, 90)
_INVERTER_SCROLL = _Range(45, 1, 28, 90)
_FIXED_SCROLLS = _Range(75, 4, 50, 50)
_PISTONS = _Range(300, 2, 25, 60)
_CO2_PISTONS = _Range(60, _MAX_COUNT, 25, 60)
_AMMONIA_PISTONS = _Range(1200, 2, 20, 50)
_SCREWS = _Range(2500, _MAX_COUNT, 20, 60)


def is_co2(job: Job) -> bool:
    return job.fluid.name == "CarbonDioxide"


def usual_pinches(job: Job) -> tuple[float, float]:
    """Return the pinches of the evaporator and the condenser, in K."""
    pinch_evap = 2.0
    if job.source.is_air:
        # A coil that cools its air far, and dries it, would need too many rows.
        pinch_evap = float(round(clip(3 + (job.t_source_in - job.t_source_out) / 4, 4, 7)))
    if job.sink.is_air:
        return pinch_evap, 3.0 if is_co2(job) else 4.0
    if is_co2(job) and job.t_sink_in > ZERO_CELSIUS + 25:
        # The two streams then run side by side over much of the gas cooler.
        return pinch_evap, 5.0
    return pinch_evap, 3.0 if is_co2(job) or job.raises_steam else 2.0


def _plain_cycle(job: Job, regeneration: float = 0.0) -> Circuit:
    """Return a single stage that condenses, from which sizes and temperatures are guessed."""
    fluid = job.fluid
    t_cond = min(job.t_sink_out + 3, fluid.constant(Constant.T_SAT_MAX) - 5)
    t_evap = min(job.t_source_out - 3, t_cond - 15)
    layout = Layout(usual.SUPERHEAT, 0.0, min(regeneration, t_cond - t_evap - 2 * usual.SUPERHEAT))
    return condensing_cycle(fluid, t_evap, t_cond, layout, IdealCompressor(0.8))


def _regeneration(job: Job) -> float:
    """Return the smallest that keeps the compression of a heavy fluid dry."""
    for regeneration in _REGENERATIONS:
        if (_plain_cycle(job, regeneration).discharge_superheat or 0.0) >= _MIN_DISCHARGE_SUPERHEAT:
            break
    return regeneration


def _subcooling(job: Job) -> float:
    """Return more than usual where the sink's cold end can cool the liquid, or the liquid line would make it boil."""
    cycle = _plain_cycle(job)
    least = max(usual.SUBCOOLING, _subcooling_against_flash_gas(job, cycle.high.p))
    if job.raises_steam or job.sink.is_air:
        return least
    subcooling = 0.7 * job.sink_rise - 4 - job.fluid.glide(cycle.high.p)
    if job.cycle is not Cycle.SINGLE_STAGE:
        # Colder liquid would give no vapour at the middle pressure.
        subcooling = min(subcooling, 0.3 * (cycle.t_high - cycle.t_evap) - 5)
    return max(float(round(subcooling)), least)


def _subcooling_against_flash_gas(job: Job, p_cond: float) -> float:
    """Return what the liquid line's parts take of the subcooling, which is much at a low pressure, and a reserve."""
    p_valve = max(p_cond - usual.DP_LIQUID_PARTS, 0.7 * p_cond)
    taken = job.fluid.saturated_at_p(p_cond, 0.0).t - job.fluid.saturated_at_p(p_valve, 0.0).t
    return float(math.ceil(taken + _SUBCOOLING_RESERVE))


def usual_settings(job: Job) -> dict[str, Any]:
    """Return the machine's rows that need no size."""
    is_flooded = attacks_copper(job.fluid) and not job.source.is_air
    rows: dict[str, Any] = {
        "source_given": "inlet" if job.is_heating or job.source.is_air else "outlet",
        "sink_given": "outlet" if job.raises_steam or (job.is_heating and not job.sink.is_air) else "inlet",
        "superheat": 0.0 if is_flooded else usual.SUPERHEAT,
        "subcooling": usual.SUBCOOLING if is_co2(job) else _subcooling(job),
        "regeneration": 0.0 if is_co2(job) else _regeneration(job),
        "cdh": usual.CDH,
    }
    if job.source.is_air and job.t_source_in < moist_air.T_MAX - 10:
        is_damp = job.has_outdoor_source or job.t_source_in < ZERO_CELSIUS + 12
        rows["humidity"] = usual.HUMIDITY if is_damp else 0.5
    if job.has_outdoor_source:
        rows |= {"defrost": usual.DEFROST, "source_flow_min": usual.FAN_MIN}
    if job.sink.is_air:
        rows["sink_flow_min"] = usual.FAN_MIN
    return rows


def usual_controls(job: Job, circuit: Circuit) -> dict[str, float]:
    """Return the limits that keep a lift on a mild day. Neither acts at the design point, which is `circuit`."""
    t_evap_max = circuit.t_evap + 5
    if job.is_heating:
        t_evap_max = max(circuit.t_evap + 12, ZERO_CELSIUS + 15)
    t_evap_max = min(t_evap_max, job.fluid.constant(Constant.T_SAT_MAX) - 11)
    t_cond_min = min(max(t_evap_max + (8 if job.is_heating else 12), ZERO_CELSIUS + 10), circuit.t_high - 5)
    rows = {"t_cond_min": _whole_celsius(t_cond_min)} if circuit.t_cond or not job.is_heating else {}
    if job.is_heating and t_evap_max > circuit.t_evap + 3:
        rows["t_evap_max"] = _whole_celsius(t_evap_max)
    return rows


def usual_envelope(job: Job, circuits: Sequence[Circuit], t_cond_min: float | None) -> tuple[Span, Span]:
    """Return the ranges of t_evap and t_cond of a machine that has these points. They set its design pressure."""
    fluid = job.fluid
    t_evaps = [circuit.t_evap for circuit in circuits]
    t_cond = max(circuit.t_high for circuit in circuits)
    t_evap_min = min(min(t_evaps) - 12, _COLDEST_OUTDOORS if job.has_outdoor_source else math.inf)
    t_top = fluid.constant(Constant.T_SAT_MAX) - 2
    t_cond_max = t_cond + 8
    if job.sink.is_air or (job.is_heating and not job.is_once_through):
        # It must also run on a hot day, or heat a hot-water store.
        t_cond_max = max(t_cond_max, _T_COND_MAX_IN_AIR if job.sink.is_air else _T_COND_MAX_FOR_HOT_WATER)
    if fluid.saturated_at_t(min(t_cond_max, t_top), 1).p > _P_HIGH_MAX and not attacks_copper(fluid):
        t_cond_max = max(fluid.saturated_at_p(_P_HIGH_MAX, 1).t, t_cond + 2)
    low = _whole_celsius(t_evap_min)
    t_evap_max = max(max(t_evaps) + 20, ZERO_CELSIUS + 25 if job.is_heating else 0.0)
    t_cond_max = min(t_cond_max, max(t_top, t_cond + 1))
    coldest_cond = _whole_celsius(t_cond_min - 1) if t_cond_min else low
    return Span("t_evap", low, _whole_celsius(t_evap_max)), Span("t_cond", coldest_cond, _whole_celsius(t_cond_max))


def usual_pressure_limit(job: Job, circuits: Sequence[Circuit]) -> float | None:
    """Return the lowest usual limit of R744 that leaves these points their best pressure."""
    p_best = max(circuit.high.p for circuit in circuits)
    return next((limit for limit in _LIMITS_OF_CO2 if limit > 1.03 * p_best), None) if is_co2(job) else None


def _whole_celsius(t: float) -> float:
    return ZERO_CELSIUS + round(t - ZERO_CELSIUS)


def usual_compressor(job: Job, kind: CompressorType | None) -> dict[str, Any]:
    """Return the rows of a compressor by its type, without its size. `kind` is the type, if the user has chosen it."""
    cycle = _plain_cycle(job)
    volume = job.duty / cycle.useful_heat(job.mode) * cycle.suction.volume / 0.85 / _M3_PER_HOUR
    kind = kind or _usual_type(job, cycle, volume)
    sizes = _range_of(job, kind, volume)
    count = min(math.ceil(volume / sizes.swept_volume_max), _MAX_COUNT)
    rows = {
        "type": kind,
        "count": max(count, 2) if sizes is _FIXED_SCROLLS else count,
        "speed": sizes.speed_max,
        "speed_min": sizes.speed_min,
        **_usual_cooling(job, kind),
    }
    if kind is CompressorType.SCREW:
        rows |= _volume_ratios(job, cycle)
    elif kind is CompressorType.SCROLL and job.cycle is not Cycle.SINGLE_STAGE:
        rows["volume_ratio"] = round(clip(0.5 * _volume_ratio(cycle), *_RATIOS_OF_INJECTION_SCROLLS), 1)
    if sizes is _AMMONIA_PISTONS and volume > _PISTONS.swept_volume_max:
        rows["eta_s"] = _ETA_S_OF_LARGE_PISTONS
    return rows


def _usual_type(job: Job, cycle: Circuit, volume: float) -> CompressorType:
    def suits(sizes: _Range) -> bool:
        return volume <= sizes.swept_volume_max * sizes.count_max

    if is_co2(job):
        return CompressorType.PISTON
    if attacks_copper(job.fluid):
        stays_cool = job.cycle is Cycle.INTERCOOLER or cycle.discharge.t < _T_DISCHARGE_OF_PISTONS - 20
        return CompressorType.PISTON if stays_cool and suits(_AMMONIA_PISTONS) else CompressorType.SCREW
    is_freezer = not job.is_heating and job.t_source_out < _COLD_SOURCE and job.cycle is Cycle.SINGLE_STAGE
    if is_freezer or job.t_sink_out > _HOT_SINK or job.cycle is Cycle.INTERCOOLER:
        return CompressorType.PISTON if suits(_PISTONS) else CompressorType.SCREW
    is_small = suits(_ROTARY) if job.source.is_air else volume < _ROTARY.swept_volume_max / 2
    if is_small and job.cycle is Cycle.SINGLE_STAGE:
        return CompressorType.ROTARY
    return CompressorType.SCROLL if suits(_FIXED_SCROLLS) else CompressorType.SCREW


def _range_of(job: Job, kind: CompressorType, volume: float) -> _Range:
    if kind is CompressorType.PISTON:
        return _CO2_PISTONS if is_co2(job) else _AMMONIA_PISTONS if attacks_copper(job.fluid) else _PISTONS
    if kind is CompressorType.SCROLL:
        return _INVERTER_SCROLL if volume <= _INVERTER_SCROLL.swept_volume_max else _FIXED_SCROLLS
    return _SCREWS if kind is CompressorType.SCREW else _ROTARY._replace(swept_volume_max=30)


def _usual_cooling(job: Job, kind: CompressorType) -> dict[str, Any]:
    """Return the discharge limit, and what holds it. That acts only where the discharge would be hotter."""
    method = Method.LIQUID_INJECTION
    t_max = usual.T_DISCHARGE_MAX
    if kind is CompressorType.SCREW:
        heats_liquid = job.is_heating and not job.sink.is_air and not job.raises_steam
        method = Method.OIL_COOLER_TO_SINK if heats_liquid else Method.OIL_COOLER
        t_max = _T_DISCHARGE_OF_SCREWS
    elif is_co2(job) or attacks_copper(job.fluid):
        method = Method.NONE
        t_max = _T_DISCHARGE_OF_PISTONS
    return {"cooling": method, "t_discharge_max": max(t_max, _whole_celsius(job.t_sink_out + 35))}


def _volume_ratio(cycle: Circuit) -> float:
    return cycle.suction.volume / cycle.last.path.ideal.volume


def _volume_ratios(job: Job, cycle: Circuit) -> dict[str, float]:
    """Return a screw's built-in ratio. It is a little below that of the design point, since most hours are milder."""
    ratio = 0.85 * _volume_ratio(cycle)
    if job.cycle is Cycle.INTERCOOLER:
        return dict.fromkeys(("volume_ratio", "volume_ratio_high"), round(clip(math.sqrt(ratio), 1.7, 5.0), 1))
    return {"volume_ratio": round(clip(ratio, 2.0, 5.5), 1)}

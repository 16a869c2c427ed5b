"""Two stages of compression, with an economiser, a flash tank or an open intercooler between them."""

from dataclasses import dataclass

from hpxl.errors import KELVIN_NOISE, OutOfRangeError
from hpxl.physics.circuits.circuit import Circuit
from hpxl.physics.circuits.layout import Cycle, Layout
from hpxl.physics.circuits.sides import HighSide, LowSide, regenerate, require_liquid
from hpxl.physics.compressors.compression import Stage, isentrope
from hpxl.physics.fluids import Fluid, State

# With more glide than this, a vessel's vapour and liquid differ too much from the blend. An intercooler brings all
# the gas into equilibrium with its liquid, and a flash tank only the part that flashes.
_VESSEL_GLIDES = {Cycle.FLASH_TANK: 1.5, Cycle.INTERCOOLER: 0.3}


@dataclass(kw_only=True)
class TwoStage(Circuit):
    """`middle` is the vapour at the middle pressure, at its dew point. `feed` is the liquid before the upper valve."""

    middle: State
    feed: State

    @property
    def q_middle(self) -> float:
        """The heat that the economiser or the vessel takes from the evaporator's liquid."""
        return self.feed.h - self.valve_inlet.h


def two_stage(low: LowSide, high: HighSide, middle: State, layout: Layout, stages: tuple[Stage, Stage]) -> TwoStage:
    """Return the circuit. Where its liquid is too cold to give any vapour, nothing is injected."""
    fluid = low.fluid
    low_stage, high_stage = stages
    first = layout.cooling.apply(low_stage(isentrope(fluid, low.suction, middle.p)), high.t, None)
    liquid = cooled_liquid(fluid, high, middle, layout)
    require_liquid(fluid, high.outlet, middle)
    # The energy balance of the vessel or the economiser, with the regenerator. An intercooler also cools the low stage.
    h_cooled = first.h_out if layout.cycle is Cycle.INTERCOOLER else middle.h
    flow_ratio = (h_cooled - liquid.h - low.q_regeneration) / (middle.h - high.outlet.h)
    if layout.cycle is Cycle.INTERCOOLER:
        feed = regenerate(low, high.outlet, flow_ratio)
        mixed = middle
    elif flow_ratio > 1:
        feed = regenerate(low, high.outlet, flow_ratio)
        mixed = fluid.at_ph(middle.p, middle.h + (first.h_out - middle.h) / flow_ratio)
    else:
        flow_ratio = 1.0
        feed = liquid = regenerate(low, high.outlet)
        mixed = first.discharge
    require_liquid(fluid, liquid, low.end_of_boiling)
    last = layout.cooling.apply(high_stage(isentrope(fluid, mixed, high.p)), high.t, high.outlet)
    return TwoStage(
        low=low,
        high=high,
        layout=layout,
        first=first,
        last=last,
        valve_inlet=liquid,
        flow_ratio=flow_ratio,
        middle=middle,
        feed=feed,
    )


def cooled_liquid(fluid: Fluid, high: HighSide, middle: State, layout: Layout) -> State:
    """Return the liquid that the vessel or the economiser gives to the evaporator's valve."""
    if layout.cycle is not Cycle.ECONOMISER:
        return fluid.saturated_at_p(middle.p, 0)
    t_liquid = middle.t + layout.dt_middle
    if t_liquid >= high.outlet.t:
        return high.outlet
    origin = high.bubble or high.outlet
    return fluid.off_saturation(origin, t_liquid - origin.t)


def require_two_stages(low: LowSide, layout: Layout) -> None:
    """Refuse an economiser or a vessel that cannot work with this fluid and layout."""
    if layout.cycle is Cycle.ECONOMISER:
        if layout.dt_middle < KELVIN_NOISE:
            raise OutOfRangeError("an economiser with a dt_middle of 0 needs an infinite area")
    elif (glide := low.fluid.glide(low.dew.p)) > _VESSEL_GLIDES[layout.cycle]:
        vessel = "a flash tank" if layout.cycle is Cycle.FLASH_TANK else "an open intercooler"
        raise OutOfRangeError(
            f"{low.fluid.name} has a glide of {glide:.1f} K, so {vessel} would split it into two other blends: "
            "use the economiser"
        )

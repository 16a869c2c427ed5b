"""What a machine is to do at its design point."""

from typing import NamedTuple

from hpxl.errors import ZERO_CELSIUS, CannotRunError, OutOfRangeError, degrees
from hpxl.physics.circuits.circuit import Mode
from hpxl.physics.circuits.layout import Cycle
from hpxl.physics.fluids import Fluid
from hpxl.physics.streams.secondary import Secondary

# In W. No compressor or exchanger that can be chosen is as small.
_MIN_DUTY = 100.0
# In K. A smaller change needs a flow that no exchanger takes.
_MIN_CHANGE = 0.5
# A sink that rises by more is heated once through, from a feed whose temperature does not follow the load.
_ONCE_THROUGH_RISE = 15.0
_MAX_OUTDOOR_AIR = ZERO_CELSIUS + 19


class Job(NamedTuple):
    """The duty is that of the sink in heating, and that of the source in cooling."""

    fluid: Fluid
    mode: Mode
    cycle: Cycle
    duty: float
    source: Secondary
    t_source_in: float
    t_source_out: float
    sink: Secondary
    t_sink_in: float
    t_sink_out: float
    raises_steam: bool
    has_dirty_source: bool

    @property
    def is_heating(self) -> bool:
        return self.mode is Mode.HEATING

    @property
    def sink_rise(self) -> float:
        return self.t_sink_out - self.t_sink_in

    @property
    def is_once_through(self) -> bool:
        return self.is_heating and not self.sink.is_air and (self.raises_steam or self.sink_rise > _ONCE_THROUGH_RISE)

    @property
    def has_outdoor_source(self) -> bool:
        """Warmer air is taken for exhaust air."""
        return self.is_heating and self.source.is_air and self.t_source_in <= _MAX_OUTDOOR_AIR

    def require_possible(self) -> None:
        """Refuse a tiny duty, and streams that change the wrong way, freeze, or need no machine."""
        if self.duty < _MIN_DUTY:
            raise OutOfRangeError(
                f"duty is {self.duty / 1000:g} kW, and a machine is designed only from {_MIN_DUTY / 1000:g} kW: "
                "check its unit"
            )
        if self.t_source_in - self.t_source_out < _MIN_CHANGE:
            raise OutOfRangeError(
                f"the evaporator cools the source, so t_source_out ({degrees(self.t_source_out)}) must be at least "
                f"{_MIN_CHANGE:g} K below t_source_in ({degrees(self.t_source_in)})"
            )
        min_rise = 0.0 if self.raises_steam else _MIN_CHANGE
        if self.sink_rise < min_rise:
            raise OutOfRangeError(
                f"the condenser warms the sink, so t_sink_out ({degrees(self.t_sink_out)}) must be above "
                f"t_sink_in ({degrees(self.t_sink_in)})" + f" by at least {min_rise:g} K" * bool(min_rise)
            )
        try:
            self.source.require_possible(self.t_source_out, "would leave", "source")
        except CannotRunError as error:
            raise OutOfRangeError(f'{error}: raise t_source_out, or make source a brine such as "MEG 30%"') from None
        self.sink.require_possible(self.t_sink_in, "would enter", "sink")
        if self.t_sink_out <= self.t_source_out:
            raise OutOfRangeError(
                f"the sink leaves at {degrees(self.t_sink_out)}, which is not above t_source_out "
                f"({degrees(self.t_source_out)}), so a plain exchanger is enough. In both modes the source is the "
                "stream that is cooled, and the sink is the stream that is warmed"
            )

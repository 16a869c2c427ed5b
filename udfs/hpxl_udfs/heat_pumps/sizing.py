"""The compressor and the exchangers that a machine needs at its design point."""

from functools import lru_cache
from typing import Annotated

from hpxl.cells import udf
from hpxl.cells.blocks import Draft
from hpxl.cells.quantities import KelvinDifference, Kilowatt
from hpxl.errors import InvalidInputError
from hpxl.physics.machine.machine import Machine
from hpxl.physics.machine.operating_point import OperatingPoint
from hpxl.physics.machine.operation import operate
from hpxl.physics.machine.request import full_request
from hpxl.physics.machine.sizing import sized_point, with_pinches
from hpxl_udfs.compressors.block import SWEPT_VOLUME, CompressorDraft, Speed, compressor_of
from hpxl_udfs.heat_pumps.block import MachineBlock
from hpxl_udfs.heat_pumps.items import FIGURES, LATER_FIGURES, UA_FIGURES
from hpxl_udfs.heat_pumps.rating import CATEGORY, EXAMPLE_STREAMS, Sink, Source, require_duty
from hpxl_udfs.shared.results import Item, Items, Result, field

_ITEMS = Items(
    {
        "swept_volume": field(
            "Swept volume of each compressor at its rated speed; with two stages, of the low stage",
            SWEPT_VOLUME,
            "request.compressor.swept_volume",
        ),
        "swept_volume_high": LATER_FIGURES["swept_volume_high"],
        **UA_FIGURES,
        **FIGURES,
        **LATER_FIGURES,
    },
    aliases={"p_high": "p_cond"},
)


@udf(
    category=CATEGORY,
    example=f'=HEAT_PUMP_SIZE("swept_volume",{{"fluid","R290";"eta_s",0.7}},{{{EXAMPLE_STREAMS}}},0,35,8,2,3)',
)
def HEAT_PUMP_SIZE(
    item: Annotated[Item | None, _ITEMS, "Which result to return"],
    compressor: CompressorDraft,
    machine: MachineBlock,
    t_source_in: Source,
    t_sink_out: Sink,
    duty: Annotated[
        Kilowatt | None, "Required duty; with a compressor of given size, leave it blank for full load"
    ] = None,
    pinch_evap: Annotated[
        KelvinDifference | None,
        "Minimum temperature difference in the evaporator; if blank, the machine's own evaporator is used",
    ] = None,
    pinch_cond: Annotated[
        KelvinDifference | None,
        "Minimum temperature difference in the condenser or gas cooler; if blank, the machine's own exchanger is used",
    ] = None,
    speed: Annotated[Speed | None, "Speed at the design point; if blank, the speed at full load"] = None,
) -> Result:
    """The swept volumes and UAs with which a machine of any circuit gives a duty at given pinches, or another result of
    that design point. "all" gives a table of every item.

    The blocks and the model are those of HEAT_PUMP_RESULT, which returns this point when it gets these sizes. Leave
    swept_volume out of the compressor's block to have it calculated. A compressor that has swept_volume, or a map,
    keeps its size, and only the exchangers are found. Two stages get the machine's p_middle, or else the same pressure
    ratio. For R744, a p_gas_cooler of "best" is the best pressure of the machine as built, with its UAs held.
    CYCLE_RESULT_MATCHED holds the pinch instead, and its COP can be a few percent higher.

    Range: a design point outside the compressor's limits is refused.
    """
    return _ITEMS.give(item, _sized(compressor, machine, t_source_in, t_sink_out, duty, pinch_evap, pinch_cond, speed))


@lru_cache(maxsize=32)
def _sized(
    draft: Draft,
    machine: Machine,
    t_source: float,
    t_sink: float,
    duty: float | None,
    pinch_evap: float | None,
    pinch_cond: float | None,
    speed: float | None,
) -> OperatingPoint:
    machine = with_pinches(machine, pinch_evap, pinch_cond)
    if draft.rows.keys() & {"swept_volume", "power"}:
        return require_duty(operate(compressor_of(**draft.rows), machine, t_source, t_sink, duty, speed))
    if not duty:
        raise InvalidInputError("the compressor has no swept_volume, so give the duty for which it is to be sized")
    if "swept_volume_high" in draft.rows:
        raise InvalidInputError("compressor: it has swept_volume_high, but no swept_volume: give both or neither")
    compressor = compressor_of(**draft.rows, swept_volume=1.0)
    return sized_point(full_request(compressor, machine, t_source, t_sink, duty, speed))

"""The two-stage cycle, with an economiser, a flash tank or an open intercooler."""

from typing import Annotated

from hpxl.cells import OneOf, Table, udf
from hpxl.cells.parameters import OrWord
from hpxl.cells.quantities import PRESSURE, SPECIFIC_ENERGY, TEMPERATURE, KelvinDifference, Kilopascal, Ratio
from hpxl.errors import InvalidInputError
from hpxl.physics.circuits.circuit import Circuit, Mode
from hpxl.physics.circuits.design import condensing_cycle, transcritical_cycle
from hpxl.physics.circuits.layout import Cycle, Layout
from hpxl.physics.circuits.sides import gas_cooler_side, low_side
from hpxl.physics.circuits.two_stage import TwoStage
from hpxl.physics.compressors.compression import IdealCompressor
from hpxl.physics.compressors.cooling import Method
from hpxl.physics.fluids import Constant
from hpxl.physics.streams.lift import require_lift
from hpxl_udfs.cycles.arguments import (
    CATEGORY,
    Condensing,
    CoolingMethod,
    DischargeLimit,
    Drive,
    Evaporating,
    Isentropic,
    Purpose,
    Regeneration,
    ShellLoss,
    Subcooling,
    Superheat,
    cooling_of,
    with_arguments_of,
)
from hpxl_udfs.cycles.items import (
    COOLING_ITEMS,
    OPTIMUM,
    STAGE_ITEMS,
    SUBCRITICAL_ITEMS,
    figure,
    shared_items,
    two_stage_points,
)
from hpxl_udfs.shared.arguments import FluidName
from hpxl_udfs.shared.results import Item, Items, Result, state_table

MiddlePressure = Annotated[
    Kilopascal | None, "Absolute pressure between the stages; if blank, the pressure that gives the best COP"
]
_METHODS = {cycle.value: cycle for cycle in Cycle if cycle is not Cycle.SINGLE_STAGE}
Between = Annotated[Cycle, OneOf(_METHODS), "Which device is between the stages"]
GasCooler = Annotated[
    Kilopascal | None,
    OrWord("best"),
    'High pressure of a transcritical cycle, or "best"; t_cond is then the gas cooler\'s outlet temperature',
]
Approach = Annotated[
    KelvinDifference, "Liquid temperature after the economiser minus the middle dew point; ignored with a vessel"
]

_ITEMS = Items(
    {
        **shared_items("q_regeneration"),
        **STAGE_ITEMS,
        "p_middle": figure("Middle pressure", PRESSURE, lambda cycle: cycle.first.p_out),
        "t_middle": figure("Dew point at the middle pressure", TEMPERATURE, lambda cycle: cycle.middle.t),
        "q_middle": figure(
            "Heat taken from the liquid in the economiser or vessel",
            SPECIFIC_ENERGY,
            lambda cycle: cycle.q_middle,
        ),
        "optimum": OPTIMUM,
        "q_regeneration": SUBCRITICAL_ITEMS["q_regeneration"],
        **COOLING_ITEMS,
    },
    aliases={"p_high": "p_cond"},
)


def _cycle(
    fluid: FluidName,
    t_evap: Evaporating,
    t_cond: Condensing,
    superheat: Superheat = 0.0,
    subcooling: Subcooling = 0.0,
    eta_s: Isentropic = 1.0,
    p_middle: MiddlePressure = None,
    method: Between = Cycle.ECONOMISER,
    dt_middle: Approach = 5.0,
    eta_drive: Drive = 1.0,
    regeneration: Regeneration = 0.0,
    cooling: CoolingMethod = Method.NONE,
    t_discharge_max: DischargeLimit = None,
    shell_loss: ShellLoss = 0.0,
    p_gas_cooler: GasCooler = None,
) -> Circuit:
    cooled = cooling_of(cooling, t_discharge_max, shell_loss)
    layout = Layout(superheat, subcooling, regeneration, cooled, method, dt_middle)
    compressor = IdealCompressor(eta_s, eta_drive)
    # For any other fluid, such a t_cond is more likely an error.
    is_warm_co2 = fluid.name == "CarbonDioxide" and t_cond > fluid.constant(Constant.T_SAT_MAX)
    if not (p_gas_cooler or is_warm_co2):
        return condensing_cycle(fluid, t_evap, t_cond, layout, compressor, p_middle)
    if subcooling:
        raise InvalidInputError(
            "nothing condenses in a gas cooler, so subcooling must be 0; t_cond is its outlet temperature"
        )
    require_lift("t_evap", t_evap, "t_cond", t_cond)
    low = low_side(fluid, t_evap, superheat, regeneration)
    p_high = None if isinstance(p_gas_cooler, str) else p_gas_cooler
    return transcritical_cycle(low, lambda p: gas_cooler_side(fluid, p, t_cond), layout, compressor, p_high, p_middle)


@udf(category=CATEGORY, example='=CYCLE_COP_TWO_STAGE("R717",-10,60,2,3,0.75)')
@with_arguments_of(_cycle, "regeneration")
def CYCLE_COP_TWO_STAGE(cycle: TwoStage, mode: Purpose = Mode.HEATING) -> Ratio:
    """Coefficient of performance of a two-stage cycle, with an economiser, a flash tank or an open intercooler.

    The vapour of an economiser or a flash tank is at its dew point, and mixes with the low stage's discharge. An
    intercooler also cools that discharge to saturation. Both stages have the efficiency eta_s. A regenerator takes its
    heat from the condenser's liquid. With p_middle blank, the item "optimum" of CYCLE_RESULT_TWO_STAGE tells whether
    the best COP lies on a limit. For R744, a t_cond above the critical temperature is the outlet of a gas cooler.

    The search for p_middle goes from a dew point 0.1 K above t_evap to 0.1 K below the dew point at which no vapour is
    left to inject.

    Range: no pressure losses. A vessel splits a zeotropic blend, which is left out. A flash tank is refused above
    1.5 K of glide in the evaporator, and an intercooler above 0.3 K. With R454B, a flash tank's true COP is up to 0.5 %
    lower, and its capacity up to 1.5 %.
    """
    return cycle.cop(mode)


@udf(category=CATEGORY, example='=CYCLE_RESULT_TWO_STAGE("p_middle","R717",-10,60,2,3,0.75)')
@with_arguments_of(_cycle, "regeneration")
def CYCLE_RESULT_TWO_STAGE(
    item: Annotated[Item | None, _ITEMS, "Which result to return"], cycle: TwoStage, mode: Purpose = Mode.HEATING
) -> Result:
    """One result of the cycle of CYCLE_COP_TWO_STAGE; "all" gives a table of every item.

    Heat (q_) and work (w_) are in kJ per kg through the evaporator. The suction items are the low stage's and the
    discharge items the high stage's, unless the name says otherwise.
    """
    return _ITEMS.give(item, cycle, mode)


@udf(category=CATEGORY, example='=CYCLE_STATES_TWO_STAGE("R717",-10,60,2,3,0.75)')
@with_arguments_of(_cycle, "regeneration")
def CYCLE_STATES_TWO_STAGE(cycle: TwoStage, mode: Purpose = Mode.HEATING) -> Table:
    """The state points of the cycle of CYCLE_COP_TWO_STAGE, as a table of 13 rows and 8 columns with its header.

    The points are those of CYCLE_STATES, then 8 to 11 at the middle pressure.

    Point 8 is the low stage's discharge, and 9 the high stage's suction. Point 10 is after the upper valve, and 11 is
    the injected vapour at its dew point. The liquid before the main valve, point 5, is at t11 + dt_middle after an
    economiser, and at the bubble point of p_middle after a vessel.

    With an economiser or a flash tank, 9 is the mixture of 8 and 11, and flow_ratio = (h11 − h5)/(h11 − h10). With an
    intercooler, 9 equals 11, and flow_ratio = (h8 − h5)/(h11 − h10).
    """
    return state_table(*two_stage_points(cycle))

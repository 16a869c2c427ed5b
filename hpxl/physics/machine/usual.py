"""Usual settings of a machine, in SI. The templates open on them, and a design or a fit takes them where none is given.

They are rules of thumb. The usual values of each type of compressor are in compressors/usual.py.
"""

SUPERHEAT = 4.0
SUBCOOLING = 3.0
# In the valves, the drier and the filter of a liquid line.
DP_LIQUID_PARTS = 15e3
# Makers allow 120 to 140 °C for scrolls and for semi-hermetic piston compressors.
T_DISCHARGE_MAX = 273.15 + 135
PRESSURE_RATIO_MAX = 15.0
# Certificates declare about this. The standard's fallback is 0.9.
CDH = 0.98
# Of outdoor air in the heating season, and the share of the duty that defrosting costs at 2 °C.
HUMIDITY = 0.87
DEFROST = 0.09
# A fan that follows the load goes down to this share of its rated flow.
FAN_MIN = 0.5

"""Runs ZikaCluster's scenarios and forecasts, and reads their results as data frames.

The work goes to a server if `server` or ZIKA_URL gives its HTTP address. Otherwise it goes to the program `zika`, which is
found on the path or named by ZIKA_PROGRAM.
"""

from ._calls import forecast, run
from ._errors import InputError, ZikaError, ZikaWarning
from ._results import Results

__all__ = ["InputError", "Results", "ZikaError", "ZikaWarning", "forecast", "run"]

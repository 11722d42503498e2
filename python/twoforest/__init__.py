"""The Kemeny constant of a graph or a Markov chain, its bottlenecks, and what would change it.

    import twoforest as tf
    tf.kemeny(G).kemeny     # one answer
    study = tf.Study(G)     # read once, ask often

All the mathematics is in the engine, a program that comes with the package and runs beside the interpreter.
"""

from ._errors import EngineError, InputError, TwoForestError, TwoForestWarning
from ._progress import Progress
from ._results import Bottleneck, Change, Estimate, Explanation, Standing, Step
from ._study import Study, kemeny
from ._tracker import Tracker

__all__ = [
    "Bottleneck",
    "Change",
    "EngineError",
    "Estimate",
    "Explanation",
    "InputError",
    "Progress",
    "Standing",
    "Step",
    "Study",
    "Tracker",
    "TwoForestError",
    "TwoForestWarning",
    "kemeny",
]

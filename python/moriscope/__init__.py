"""Birational tomography: exact Mori chambers and formulae from h0 values, or from a variety.

`fit` takes a table of h0(X, O(D)). `probe` makes its own, by asking a function or from a variety
such as a CYTools `CalabiYau`. Both give a `Model`, all of whose numbers are exact.

>>> import moriscope
>>> model = moriscope.probe(moriscope.Variety.from_configuration([[1, 2], [3, 4]]))
>>> model.h0((-1, 5))
8
>>> model.nef.intersection_numbers()
{(0, 1, 1): 4, (1, 1, 1): 2}
"""

from ._chamber import Chamber, Evidence, Face, Facet, ZariskiCoefficient
from ._errors import (
    FileError,
    GeometryError,
    InputError,
    InternalError,
    ModelError,
    MoriscopeError,
    MoriscopeWarning,
    OracleError,
    TableError,
)
from ._fit import Judgement, Suggestion, compare, fit, forward, suggest, verify
from ._formula import Character, Formula, Polynomial
from ._model import Evaluation, Model, load
from ._mori_data import (
    Explanation,
    FibrationBase,
    FlopStep,
    MoriData,
    OuterWall,
    SubtractionStep,
    SymmetryStep,
)
from ._native import VERSION as __version__
from ._parts import (
    DivisorImage,
    Flop,
    Generator,
    HoleFamily,
    Holes,
    Hull,
    K3Lattice,
    LimitRay,
    RigidDivisor,
    Suspect,
    Symmetry,
    Wall,
)
from ._picture import Picture
from ._probe import Probe, last_probe, probe
from ._spectrum import Spectrum
from ._survey import Survey, survey_tables, survey_varieties
from ._table import Table
from ._variety import Variety

__all__ = [
    "Chamber",
    "Character",
    "DivisorImage",
    "Evaluation",
    "Evidence",
    "Explanation",
    "Face",
    "Facet",
    "FibrationBase",
    "FileError",
    "Flop",
    "FlopStep",
    "Formula",
    "Generator",
    "GeometryError",
    "HoleFamily",
    "Holes",
    "Hull",
    "InputError",
    "InternalError",
    "Judgement",
    "K3Lattice",
    "LimitRay",
    "Model",
    "ModelError",
    "MoriData",
    "MoriscopeError",
    "MoriscopeWarning",
    "OracleError",
    "OuterWall",
    "Picture",
    "Polynomial",
    "Probe",
    "RigidDivisor",
    "Spectrum",
    "SubtractionStep",
    "Suggestion",
    "Survey",
    "Suspect",
    "Symmetry",
    "SymmetryStep",
    "Table",
    "TableError",
    "Variety",
    "Wall",
    "ZariskiCoefficient",
    "__version__",
    "compare",
    "fit",
    "forward",
    "last_probe",
    "load",
    "probe",
    "suggest",
    "survey_tables",
    "survey_varieties",
    "verify",
]

# Tracebacks, `help` and pickles then name each where users find it.
for _name in __all__:
    if _name != "__version__":
        globals()[_name].__module__ = __name__

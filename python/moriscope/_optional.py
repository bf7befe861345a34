"""The packages that moriscope works with, and does not depend on."""

import importlib
import sys
from typing import Any


def is_instance(value: object, package: str, kind: str) -> bool:
    """Whether a value is of a package's class. If the package was never imported, it cannot be."""
    found = getattr(sys.modules.get(package), kind, None)
    return isinstance(found, type) and isinstance(value, found)


def needed(package: str, purpose: str) -> Any:
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"{purpose} needs {package}: pip install {package}", name=package
        ) from error

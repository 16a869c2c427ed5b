"""hpxl's worksheet functions. In Python they take the same arguments and units as in a cell, and failures raise."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from pkgutil import walk_packages
from typing import Any

from hpxl.cells.registry import declared_in


def _load_hpxl_functions(is_enough: Callable[[], bool] = lambda: False) -> None:
    """Import the modules until `is_enough`. The properties come first, since they need no other physics."""
    properties = import_module(f"{__name__}.fluid_properties")
    for package in (properties, import_module(__name__)):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            if is_enough():
                return
            import_module(module.name)


@cache
def _functions() -> dict[str, Callable[..., Any]]:
    _load_hpxl_functions()
    return declared_in(__name__)


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return __dir__()
    try:
        return _functions().get(name) or globals()[name]
    except KeyError:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}") from None


def __dir__() -> list[str]:
    return sorted(_functions())

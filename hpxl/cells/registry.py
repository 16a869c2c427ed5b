"""The @udf declaration, and the registry from which every host and the manual are made."""

import inspect
from collections.abc import Callable, Mapping
from functools import cache, wraps
from typing import Any, TypeAlias, overload

from hpxl.cells.function import Function
from hpxl.cells.python import call_from_python
from hpxl.errors import InvalidInputError, did_you_mean

ENTRY_POINT_GROUP = "hpxl.udfs"
_LOADER = "_load_hpxl_functions"
Body: TypeAlias = Callable[..., Any]

_functions: dict[str, Function] = {}
_python_forms: dict[tuple[str, str], Callable[..., Any]] = {}


@overload
def udf(body: Body, /) -> Body: ...
@overload
def udf(
    *, category: str = ..., example: str = ..., caution: Callable[..., str] | None = ...
) -> Callable[[Body], Body]: ...
def udf(
    body: Body | None = None,
    /,
    *,
    category: str = "Own functions",
    example: str = "",
    caution: Callable[..., str] | None = None,
) -> Callable[..., Any]:
    """Register a worksheet function. The decorated name takes and gives the same units as the cell.

    `caution` takes the same arguments, and words the calculator's notice on a doubtful result, or gives "".
    """

    def declare(body: Body) -> Body:
        function = Function(body, category, example)
        if caution:
            function.add_caution(caution)
        return register(function)

    return declare if body is None else declare(body)


def peer_udf(*, category: str, example: str, caution: Callable[..., str] | None = None) -> Callable[[Body], Body]:
    """For a name of another add-in, which the spreadsheet hosts offer only on request.

    Such a name keeps that add-in's answers. Where one is known to be wrong, `caution` words the calculator's notice.
    """

    def declare(body: Body) -> Body:
        function = Function(body, category, example, peer=True)
        if caution:
            function.add_caution(caution)
        return register(function)

    return declare


def register(function: Function) -> Body:
    """Returns the function's form for Python."""
    module = function.body.__module__
    earlier = _functions.get(function.name)
    if earlier and earlier.is_peer == function.is_peer and earlier.body.__module__ != module:
        raise TypeError(f"{function.name} is declared in both {earlier.body.__module__} and {module}")
    # An office's own Density or Cp goes before that of another add-in.
    if not (function.is_peer and earlier and not earlier.is_peer):
        _functions[function.name] = function
    _python_forms[module, function.body.__name__] = call = _python_form(function)
    return call


def _python_form(function: Function) -> Callable[..., Any]:
    signature = _cell_signature(function)

    @wraps(function.body)
    def call(*arguments: Any, **named: Any) -> Any:
        if named or not function.accepts(len(arguments)):
            bound = signature.bind(*arguments, **named)
            bound.apply_defaults()
            arguments = bound.args
        return call_from_python(function, arguments)

    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


def _cell_signature(function: Function) -> inspect.Signature:
    """The body's arguments without their SI types and defaults: None stands for a blank."""
    return inspect.Signature(
        [
            item.replace(annotation=item.empty, default=item.empty if item.default is item.empty else None)
            for item in function.declared
        ]
    )


def declared_in(package: str) -> dict[str, Callable[..., Any]]:
    """The Python form of each function that the modules of `package` have declared."""
    return {name: call for (module, name), call in _python_forms.items() if module.startswith(f"{package}.")}


@cache
def _loaders() -> list[Callable[..., None]]:
    """Import the libraries, and return the loader of each one that declares its functions only on request."""
    from importlib.metadata import entry_points

    libraries = [library.load() for library in entry_points(group=ENTRY_POINT_GROUP)]
    return [getattr(library, _LOADER) for library in libraries if hasattr(library, _LOADER)]


def functions() -> Mapping[str, Function]:
    """Every function of every installed library, by name."""
    for load in _loaders():
        load()
    _loaders().clear()
    return _functions


def function_named(name: str) -> Function | None:
    """Return `functions().get(name)`. Loading stops at one of hpxl's own names, so that a command starts sooner."""

    def is_found() -> bool:
        function = _functions.get(name)
        return function is not None and function.is_shipped and not function.is_peer

    if not is_found():
        for load in _loaders():
            load(is_found)
    return _functions[name] if is_found() else functions().get(name)


def is_registered(name: str) -> bool:
    """Return whether a module that is imported has declared this function. It loads no library."""
    return name in _functions


def find_function(name: str) -> Function:
    known = functions()
    try:
        return known[name.strip().upper()]
    except KeyError:
        raise InvalidInputError(f'unknown function "{name}"{did_you_mean(name, known)}') from None

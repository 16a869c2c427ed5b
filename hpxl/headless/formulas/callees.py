"""Whose function a call means: Excel's, hpxl's, or that of a macro or another add-in.

Another's LMTD or Density may take other arguments and units, so hpxl's function never stands in for it. The calculator,
`freeze` and `relink` all ask here.
"""

import re
from typing import NamedTuple

from hpxl.cells import Function, functions
from hpxl.cells.excel_names import EXCEL_NAMES, YIELDING_NAMES
from hpxl.cells.registry import function_named, is_registered
from hpxl.cells.web_names import STORED_PREFIX, function_id
from hpxl.headless.formulas.syntax import bare_name
from hpxl.headless.xlsx.macros import Macro
from hpxl.headless.xlsx.outline import Outline

XLL = "an XLL add-in"
WEB = "hpxl's web add-in"
OTHER_WEB = "another web add-in"
_XLWINGS_MODULE = "hpxl.hosts.udfs"
_ADD_IN_SUFFIXES = (".xlam", ".xla", ".xll")
# Before Excel 2007, EDATE and its like came from these add-ins.
_TOOLPAK = re.compile(r"atpvba\w*\.xla\w?|funcres\.xla\w?|analys32\.xll")
# What each peer's files and DLLs have in their names, by the category of its functions.
_PEER_FILES = {"CoolProp add-in": re.compile("coolprop"), "REFPROP add-in": re.compile("refprop|refprp")}
# A module with this many of a peer's names is a copy of the peer's code, even if another module declares the DLL.
_MANY_NAMES = 5


class Call(NamedTuple):
    """`source` is the file that is stored with the call: None if there is none, and "" if it is not known."""

    name: str
    source: str | None
    has_excels_prefix: bool = False


def read_call(outline: Outline, prefix: str | None, stored: str) -> Call:
    """The call of the function that is stored as `stored`, behind `prefix` and "!"."""
    if prefix is not None:
        source = _file_named(outline, prefix)
        # The name of the add-in's module may stand before that of the function.
        name = stored.rpartition(".")[2].upper()
        is_in_module = source is not None and (name in functions() or has_hpxls_name(source))
        return Call(name if is_in_module else bare_name(stored), source)
    if stored.lower().startswith(STORED_PREFIX):
        return _web_call(outline, stored[len(STORED_PREFIX) :].upper())
    # Excel writes _xludf. before a function that it could not find.
    mark = stored.lower().partition(".")[0]
    return Call(bare_name(stored), {"_xludf": "", "_xll": XLL}.get(mark), mark in ("_xlfn", "_xlws"))


def _web_call(outline: Outline, identifier: str) -> Call:
    """Return the call of a web add-in's function. All such add-ins share one prefix, so the workbook's parts decide."""
    web = outline.web
    short = identifier.rstrip("_")
    name = short if identifier not in functions() and function_id(short) == identifier else identifier
    if identifier in web.of_others:
        is_hpxls = False
    elif web.names_hpxl:
        is_hpxls = name in functions() or identifier in web.of_hpxl
    else:  # Libraries such as openpyxl drop those parts.
        is_hpxls = name in functions() and not web.names_another and any(map(_is_distinctive, web.called))
    return Call(name, WEB) if is_hpxls else Call(identifier, OTHER_WEB)


def calls_web_add_in(outline: Outline) -> bool:
    return any(_web_call(outline, identifier).source == WEB for identifier in outline.web.called)


def _file_named(outline: Outline, prefix: str) -> str | None:
    if number := re.fullmatch(r"\[([0-9]+)\]", prefix):
        link = outline.links.get(number[1])
        return None if number[1] == "0" else link.file if link else ""
    file = prefix.strip("[]")
    return file if re.search(r"(?i)\.xl\w+$", file) and not outline.sheet(file) else None


def may_be_excels(call: Call) -> bool:
    """Whether the call means Excel's function, if Excel has one of that name."""
    if call.source:
        return bool(_TOOLPAK.fullmatch(_file_name(call.source)))
    return call.has_excels_prefix or not (call.name in YIELDING_NAMES and call.name in functions())


def function_for(outline: Outline, call: Call) -> Function | None:
    """The function of hpxl or of an office that calculates the call, if any does."""
    function = function_named(call.name)
    if function is None or call.source == OTHER_WEB or (call.name in EXCEL_NAMES and may_be_excels(call)):
        return None
    # An office loads its function on purpose, and that is the way to calculate a macro without Excel.
    return function if not function.is_shipped or not other_owner(outline, call) else None


def other_owner(outline: Outline, call: Call) -> str:
    """The macro or add-in that the call belongs to, in words; "" if that is hpxl or the peer which has the name."""
    if call.source:
        return "" if _is_served_file(outline, call.source, call.name) else call.source
    macro = outline.macros.get(call.name)
    return "" if macro is None or _is_served_macro(outline, macro, call.name) else "the workbook's macros"


def remark(outline: Outline, call: Call) -> str:
    """What the reader must know where an office's function shares its name, or "". It continues "The cell ..."."""
    # A workbook with only Excel's functions must not wait for the libraries to load.
    if call.name in EXCEL_NAMES and not is_registered(call.name):
        return ""
    function = function_named(call.name)
    if function is None or function.is_shipped:
        return ""
    if call.name in EXCEL_NAMES and function_for(outline, call) is None:
        return f"uses Excel's {call.name}, not your own function of that name: rename yours to use it"
    if call.name in EXCEL_NAMES and not call.source:
        return f"uses your own {call.name}, but Excel would use its function of that name: rename yours"
    owner = other_owner(outline, call)
    return f"uses your own {call.name} in place of the function of {owner}" if owner else ""


def doubtful_owner(outline: Outline, call: Call) -> str:
    """The file or Python module of a call of one of hpxl's names, if its own name does not tell whose it is; or ""."""
    if function_named(call.name) is None:
        return ""
    if call.source:
        is_known = call.source in (XLL, WEB, OTHER_WEB) or has_hpxls_name(call.source) or _peers_of_file(call.source)
        return "" if is_known else call.source
    # A user's module for xlwings may hand on hpxl's functions, or have its own.
    macro = outline.macros.get(call.name)
    return macro.python_module if macro and macro.python_module != _XLWINGS_MODULE else ""


def points_to_hpxl(call: Call) -> bool:
    """Whether it calls an add-in or a Python module by a name that others are unlikely to have."""
    return _is_distinctive(call.name) and (not call.source or _is_add_in(call.source))


def _is_distinctive(name: str) -> bool:
    """SAT_P is, and LMTD and Density are not."""
    function = function_named(name)
    return function is not None and not function.is_peer and "_" in name


def _is_add_in(source: str) -> bool:
    return source.lower().endswith(_ADD_IN_SUFFIXES)


def _file_name(source: str) -> str:
    return re.split(r"[\\/]", source)[-1].lower()


def has_hpxls_name(source: str) -> bool:
    return _is_add_in(source) and "hpxl" in _file_name(source)


def _peers_of_file(source: str) -> list[str]:
    file = _file_name(source)
    # NIST also hands out its functions in a workbook, REFPROP.XLS.
    if not (_is_add_in(file) or re.fullmatch(r"(refprop|coolprop)[0-9._ -]*\.xls\w?", file)):
        return []
    return [category for category, mark in _PEER_FILES.items() if mark.search(file)]


def _is_served_file(outline: Outline, source: str, name: str) -> bool:
    if source == WEB or has_hpxls_name(source) or source in outline.renamed_add_ins:
        return True
    peers = ["CoolProp add-in"] if source == XLL else _peers_of_file(source)
    return _peer_of(name) in peers


def _peer_of(name: str) -> str | None:
    function = function_named(name)
    return function.category if function and function.is_peer else None


def _is_served_macro(outline: Outline, macro: Macro, name: str) -> bool:
    if macro.python_module:
        return macro.python_module == _XLWINGS_MODULE or macro.python_module in outline.renamed_add_ins
    if macro.module.startswith("HpxlFunctions"):
        return True
    mark = _PEER_FILES.get(_peer_of(name) or "")
    if mark is None:
        return False
    beside = [other for other, each in outline.macros.items() if each.module == macro.module]
    is_copy = sum(_peer_of(other) == _peer_of(name) for other in beside) >= _MANY_NAMES
    declaring = outline.macros.values() if is_copy else [macro]
    return any(mark.search(library.lower()) for each in declaring for library in each.libraries)

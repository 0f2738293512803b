"""A first run compiles, and later ones load its cache. They must round alike.

Numba optimises a called function again inside each caller, where `fastmath` may reorder its sums.
A fresh caller runs the first version, and a cached caller the second, unless the call is inlined.
"""

import pkgutil
from importlib import import_module
from types import ModuleType

from numba.core.dispatcher import Dispatcher

import transread


def members(spaces, names=None):
    return {
        value
        for space in spaces
        for name, value in space.items()
        if isinstance(value, Dispatcher) and (names is None or name in names)
    }


def called_by(function):
    space, names = function.py_func.__globals__, function.py_func.__code__.co_names
    modules = [vars(space[name]) for name in names if isinstance(space.get(name), ModuleType)]
    return members([space, *modules], names) - {function}


def may_reorder(function):
    return function.targetoptions.get("fastmath") or any(map(may_reorder, called_by(function)))


def is_inlined(function):
    options = function.targetoptions
    return options.get("forceinline") or options.get("inline") == "always"


def test_code_that_may_reorder_sums_is_inlined_into_its_callers():
    names = [module.name for module in pkgutil.walk_packages(transread.__path__, "transread.")]
    functions = members(vars(import_module(name)) for name in names)
    at_risk = {each for caller in functions for each in called_by(caller) if may_reorder(each)}
    assert at_risk
    assert [each.py_func.__name__ for each in at_risk if not is_inlined(each)] == []

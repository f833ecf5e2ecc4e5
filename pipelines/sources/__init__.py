"""A module for each source of rows, and the one list of them."""

from importlib import import_module

from catalog.store.schema import INTERVAL_TABLES

from .added import Added
from .constant import Constant
from .d_range import Range
from .of_members import MemberSource
from .palindromes import Palindromes
from .source import Source

_OF_TABLES = [import_module(f".{name}_source", __package__).SOURCE for name in INTERVAL_TABLES]
# In the order of building.
SOURCES: dict[str, Source] = {
    source.name: source for source in (Palindromes(), Constant(), Range(), *_OF_TABLES, Added())
}

BUILT_SOURCES = {name: each for name, each in SOURCES.items() if each.bounds}
MEMBER_SOURCES = {name: each for name, each in SOURCES.items() if isinstance(each, MemberSource)}
BOUNDS = {bound.name: bound for source in SOURCES.values() for bound in source.bounds}

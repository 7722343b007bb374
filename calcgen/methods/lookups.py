"""The look-ups that a plain `eq` can call."""

from calcgen.engine.lookups import Lookup

LOOKUPS: dict[str, Lookup] = {}

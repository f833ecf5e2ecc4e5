"""The software's version, apart from the package so that any layer may import it."""

VERSION = "0.4.0"

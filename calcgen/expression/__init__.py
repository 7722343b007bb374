"""The expression language: parsing, evaluating and writing it out."""

from calcgen.expression.parser import Expression, read_equation, read_expression

__all__ = ["Expression", "read_equation", "read_expression"]

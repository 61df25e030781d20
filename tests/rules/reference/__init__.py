"""A second calculator, in exact fractions, that shares no code with the product. It trusts its inputs."""

from tests.rules.reference.calculator import RULEBOOK_KINDS, settle

__all__ = ["RULEBOOK_KINDS", "settle"]

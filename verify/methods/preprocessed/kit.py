"""What the conformance kit knows of ``preprocessed``."""

from fractions import Fraction

from verify.methods.elimination.kit import AS_PRINTED, eliminated
from verify.templates.kit.entry import ONE_EACH, Entry, add_to_kit

add_to_kit(
    "preprocessed",
    Entry(
        lambda i, s: eliminated(i, Fraction(s.alpha).limit_denominator(100)),
        {"printed": AS_PRINTED},
        ONE_EACH,
        takes_crowds=False,
    ),
)

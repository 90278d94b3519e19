"""The spec's algorithms once more, plainly, with no call to the reference's algorithms or formulas.

Where the spec leaves a choice, such as the order of the pairs, a tie, or how a number is drawn, a
listing chooses as the reference does. So the two can be compared on the same coins.
"""

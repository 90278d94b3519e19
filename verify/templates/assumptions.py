"""Standard facts that several proofs leave to prose."""

AZUMA = "The Azuma–Hoeffding inequality."
CHERNOFF = (
    "Chernoff's bounds: exp(−μt²/2) below (1 − t)μ, and exp(−μt²/3) above (1 + t)μ for t ≤ 1."
)
CONVEXITY = "Total variation is convex."
INDUCTION = "The induction principle."
INTEGRATION = "A pointwise identity or inequality may be summed, or integrated, over the domain."
LINEARITY = (
    "A sum over the candidates is linear, so it depends only on the sums of its basic terms."
)
MISSING_ALL = "t draws all miss a share p with probability (1 − p)^t ≤ exp(−pt)."
UNION = "The union bound."

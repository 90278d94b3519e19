"""Beat factor 3 in the plane, with candidates that only draw and evaluate a density.

python examples/squares.py [PICTURE.png]
"""

import sys

import numpy as np

from hyposel_ref import select
from hyposel_ref.lower_bounds import HardInstance

SHAPE = 14, 10


class Squares:
    """Each outcome of a table, spread evenly over a unit square of its own."""

    def __init__(self, masses):
        self.masses = np.array(masses, float).reshape(SHAPE)

    def pdf(self, points):
        x, y = np.floor(points).astype(int).T
        inside = (x >= 0) & (x < SHAPE[0]) & (y >= 0) & (y < SHAPE[1])
        return self.masses[x * inside, y * inside] * inside

    def rvs(self, size, random_state):
        squares = random_state.choice(self.masses.size, size, p=self.masses.ravel())
        return np.column_stack(np.unravel_index(squares, SHAPE)) + random_state.random((size, 2))


instance, rng = HardInstance(n=7, k=1, ell=10), np.random.default_rng(0)
candidates = [Squares(row) for row in instance.candidates()]
truth = Squares(instance.random_truth(3, rng))
samples = truth.rvs(40_000, rng)

found = select(candidates, samples, method="weighted-quantiles", rng=rng)
print(f"Guarantee: {found.factor:g} x OPT + {found.epsilon:.3f}")

centres = np.indices(SHAPE).reshape(2, -1).T + 0.5
laws = {"best candidate": candidates[3], "any other": candidates[0], "Q": found.distribution}
panels = {"P": truth.pdf(centres)}
for name, law in laws.items():
    density = law.pdf(centres)
    ratio = np.abs(density - panels["P"]).sum() / 2 / instance.d0
    panels[f"{name}: {ratio:.1f} x OPT"] = density
print(*list(panels)[1:], sep="\n")

for path in sys.argv[1:]:
    from matplotlib.figure import Figure

    figure = Figure((11, 2.5), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True)
    for axes, (title, density) in zip(row, panels.items(), strict=True):
        relative = density.reshape(SHAPE).T * density.size
        mesh = axes.pcolormesh(relative, cmap="RdBu_r", vmin=0.75, vmax=1.25)
        axes.set(title=title, aspect="equal", xticks=[0, 7, 14], yticks=[0, 5, 10])
    figure.colorbar(mesh, ax=row, extend="both", shrink=0.8, label="density, over uniform")
    figure.savefig(path, dpi=110)

"""Hide any small hard instance among decoys, on a wide domain.

Nothing here must keep an instance hard: a trial is judged by the true distances of the result.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hyposel_ref.numeric import Array, Indices, Rng
from verify.conformance.guarantee_tests.shapes import Shape
from verify.conformance.guarantee_tests.starts import between

# So many cells are added, on which P and the given candidates agree.
BALLAST = 4
BLOCKS = [*(2**k for k in range(2, 16)), 10, 50, 100, 250, 500, 1000, 5000, 10000]


@dataclass(frozen=True)
class Setting:
    """The sizes to reach, and the guarantee that the selector is expected to state there."""

    n: int
    d: int
    samples: int
    factor: float
    epsilon: float


def hidden(core: Shape, is_fragile: bool, setting: Setting, rng: Rng) -> Shape:
    """Return the instance with n candidates, on about d outcomes or as few as it needs.

    A fragile instance is one that a new witness makes easy. Its decoys are mostly copies.
    """
    core = core.at_most(setting.n)
    rows = core.cells / core.cells.sum(axis=1, keepdims=True)
    best = int(_errors(rows).argmin())
    rows = _sharpened(rows, best, setting.factor, rng)
    scale = 1 if core.is_sparse else _scale(rows, setting, rng)
    rows, widths = _spread(_faded(rows, scale, rng), core.widths, setting.d, rng)
    crowd = 0 if is_fragile and rng.random() < 4 / 5 else rng.integers(len(_CROWDS))
    decoys = _decoys(rows, best, widths, setting, _CROWDS[crowd], rng)
    cells = np.vstack([_placed(rows[:-1], best, decoys, rng), rows[-1]])
    order = _order_of_cells(len(widths), rng)
    woven = len(widths) * int(rng.random() < (3 / 4 if core.woven else 1 / 4))
    return Shape(cells[:, order], widths[order], setting.samples, woven)


def _errors(rows: Array) -> Array:
    return np.asarray(np.abs(rows[:-1] - rows[-1]).sum(axis=1) / 2)


def _sharpened(rows: Array, best: int, factor: float, rng: Rng) -> Array:
    """Bring the best candidate so near to P that the furthest one breaks the factor."""
    errors, rows = _errors(rows), rows.copy()
    if errors.max() < 1.02 * factor * errors[best]:
        opt = errors.max() / (factor * (1 + between(rng, 0.02, 1)))
        rows[best] = rows[-1] + (rows[best] - rows[-1]) * opt / errors[best]
    return rows


def _scale(rows: Array, setting: Setting, rng: Rng) -> float:
    """Return a number from 1 down to that at which the furthest candidate is barely wrong."""
    errors = _errors(rows)
    room = errors.max() - setting.factor * errors.min()
    least = min(1, max(1e-7, 1.1 * setting.epsilon / room)) if room > 0 else 1
    return float(rng.choice([1, least, between(rng, least, 1)]))


def _faded(rows: Array, scale: float, rng: Rng) -> Array:
    """Add the ballast, and multiply all distances by about ``scale``.

    Either mass moves to the ballast, which leaves small masses, or the candidates move toward P,
    which leaves small differences between large masses.
    """
    kept = 0.95 * (scale if rng.random() < 1 / 2 else 1)
    rows = rows[-1] + (rows - rows[-1]) * min(1, scale / kept)
    return np.hstack([kept * rows, np.full((len(rows), BALLAST), (1 - kept) / BALLAST)])


def _spread(rows: Array, widths: Indices, d: int, rng: Rng) -> tuple[Array, Indices]:
    """Give the new outcomes to the instance, to the ballast or to both. Halve each wide cell."""
    # A single point among wide cells is a spike, and stays one.
    own, part = np.where(widths > 1, widths, 0), 0.9
    if not own.any():
        own, part = widths, rng.choice([0, 1 / 2, 1], p=[0.25, 0.25, 0.5])
    shares = np.append(part * own / own.sum(), np.full(BALLAST, (1 - part) / BALLAST))
    spread = 1 + rng.multinomial(max(0, d - len(shares)), shares)
    halved = np.flatnonzero(spread[:-BALLAST] > 1)
    half = spread[halved] // 2
    split = rows[:, halved] * half / spread[halved]
    rows = rows.copy()
    rows[:, halved] -= split
    spread[halved] -= half
    return np.hstack([split, rows]), np.append(half, spread)


@dataclass(frozen=True)
class _Scene:
    """What decoys are made from. ``bound`` is the distance from P at which an answer is wrong."""

    truth: Array
    rivals: Array
    widths: Indices
    opt: float
    bound: float

    def just_wrong(self, directions: Array, rng: Rng) -> Array:
        """Move from P along each direction, to a little beyond the bound if the masses allow."""
        lengths = np.abs(directions).sum(axis=1, keepdims=True) / 2
        wanted = self.bound * (1.02 + between(rng, 0.02, 1) * rng.random(lengths.shape))
        return np.asarray(self.truth + directions * np.minimum(1, wanted / (lengths + 1e-300)))


def _far(scene: _Scene, count: int, rng: Rng) -> Array:
    """Unrelated to P."""
    return rng.dirichlet(np.full(len(scene.truth), 1 / 2), count)


def _around(scene: _Scene, count: int, rng: Rng) -> Array:
    """Barely wrong, in every direction."""
    return scene.just_wrong(_far(scene, count, rng) - scene.truth, rng)


def _likely(scene: _Scene, count: int, rng: Rng) -> Array:
    """P with each wide cell a little heavier or lighter: near in L2 and in likelihood."""
    signs = rng.choice([-1, 1], (count, len(scene.truth))) * (scene.widths > 1)
    signs = signs + 0.01 * rng.normal(size=signs.shape)
    tilts = signs - (signs @ scene.truth)[:, None]
    return scene.just_wrong(scene.truth * tilts / np.abs(tilts).max(axis=1, keepdims=True), rng)


def _copies(scene: _Scene, count: int, rng: Rng) -> Array:
    """The other candidates, in uneven numbers. Copies differ at most on the ballast.

    So they do not expose each other, and the best candidate may be the only witness.
    """
    weights = np.exp(rng.normal(0, rng.choice([1, 8, 8]), len(scene.rivals)))
    rows = scene.rivals[rng.choice(len(weights), count, p=weights / weights.sum())]
    noise = rng.random((count, BALLAST))
    most = min(scene.truth[-1], scene.opt * rng.choice([0, 1e-3, 0.03]))
    rows[:, -BALLAST:] += most * (noise - noise.mean(axis=1, keepdims=True))
    return np.asarray(rows)


_Sort = Callable[[_Scene, int, Rng], Array]
_CROWDS: list[list[_Sort]] = [
    [_copies],
    [_likely],
    [_around],
    [_far],
    [_copies, _likely, _around, _far],
]


def _decoys(
    rows: Array, best: int, widths: Indices, setting: Setting, sorts: list[_Sort], rng: Rng
) -> Array:
    opt = float(_errors(rows)[best])
    bound = setting.factor * opt + setting.epsilon
    scene = _Scene(rows[-1], np.delete(rows[:-1], best, axis=0), widths, opt, bound)
    counts = rng.multinomial(setting.n - len(rows) + 1, rng.dirichlet(np.ones(len(sorts))))
    made = [sort(scene, count, rng) for sort, count in zip(sorts, counts, strict=True)]
    return np.asarray(np.maximum(rng.permutation(np.vstack(made)), 0))


def _placed(needed: Array, best: int, decoys: Array, rng: Rng) -> Array:
    """Keep the order of the needed candidates, or put the best where a loop is likely to slip."""
    n = len(needed) + len(decoys)
    if rng.random() < 1 / 4:
        places = np.sort(rng.integers(len(decoys) + 1, size=len(needed)))
        return np.insert(decoys, places, needed, axis=0)
    others = rng.permutation(np.vstack([np.delete(needed, best, axis=0), decoys]))
    return np.insert(others, _awkward_place(n, rng), needed[best], axis=0)


def _awkward_place(n: int, rng: Rng) -> int:
    """Return an end, the edge of a block, or any place. A large block's edge is a small one's."""
    block = int(rng.choice([size for size in BLOCKS if n / 4 <= size < n] or [1]))
    places = [n - 1, 0, block - 1, block, int(rng.integers(n))]
    return int(rng.choice(places, p=[0.35, 0.15, 0.2, 0.15, 0.15]))


def _order_of_cells(cells: int, rng: Rng) -> Indices:
    """Put the ballast first, last or anywhere."""
    own, ballast = rng.permutation(cells - BALLAST), np.arange(cells - BALLAST, cells)
    orders = [np.append(ballast, own), np.append(own, ballast), rng.permutation(cells)]
    return np.asarray(orders[rng.choice(3, p=[0.5, 0.25, 0.25])])

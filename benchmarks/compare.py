"""The paper's comparison table as measurements, with maximum likelihood beside it.

python -m benchmarks.compare [PLOT.png]
"""

import sys

from verify.cli import main

if __name__ == "__main__":
    sys.exit(main(["compare", *(f"--plot={path}" for path in sys.argv[1:2])]))

"""Ask cvc5 about an obligation, in a process of its own: it can overrun its own time limit."""

import subprocess
import sys

SECONDS = 30
# Cylindrical coverings alone, then the default mix of methods.
STRATEGIES = [["nl-cov=true", "nl-ext=none"], []]


def ask_cvc5(smtlib: str) -> str:
    """Return "unsat", "sat" or "unknown"."""
    for options in STRATEGIES:
        command = [sys.executable, "-P", __file__, *options]
        try:
            done = subprocess.run(
                command, input=smtlib.encode(), capture_output=True, timeout=SECONDS
            )
        except subprocess.TimeoutExpired:
            continue
        if (answer := done.stdout.decode().strip()) in ("sat", "unsat"):
            return answer
    return "unknown"


def _answer_standard_input(options: list[str]) -> None:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    for option in options:
        solver.setOption(*option.split("="))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.stdin.buffer.read().decode(), "input")
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="")


if __name__ == "__main__":
    _answer_standard_input(sys.argv[1:])

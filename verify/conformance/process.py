"""A program under test, as a process that is restarted when it misbehaves."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from queue import Empty, Queue
from threading import Thread
from typing import IO, cast

from hyposel_ref.errors import InputError
from verify.protocol.messages import Json, NoAnswer, Server, TimedOut, quoted

MAX_LINE_BYTES = 2**22
KEPT_ERROR_BYTES = 400
SECONDS_TO_EXIT = 0.5
MOST_EMPTY_LINES, SECONDS_FOR_BANNER = 10, 1
SHOWN_CHARACTERS = 160
LOGS = "logs belong on standard error"
ANSWER_FIELDS = {"index", "weights", "masses", "members", "semi_distances", "valid", "refused"}
# What a line that is no JSON object most likely means.
SLIPS = [
    (r"^$", "it must print no empty lines"),
    (r"\x00", "its output must be in UTF-8, not UTF-16"),
    (r"^\{$", "a message must stand on one line, not be pretty-printed"),
    (r"^\{\s*'", "that looks like a Python dict: print json.dumps of it"),
    (r"^\{\s*\w+\s*:", "names need double quotes: print JSON.stringify of it"),
    (r"^\{.*\}\s*\{", "each message needs a line of its own"),
    (r"^\{.*\b(True|False|None|nan|inf)\b", "JSON has only true, false, null and finite numbers"),
    (r'^"\{', "it was encoded twice"),
    (r"^\{", "look for a stray comma or a missing bracket"),
    (r"^[-\d\[][\d\s.,\]\[e-]*$", "an answer is an object, with the request's id"),
]


class Process:
    """Starts the command when first needed. Leaving the ``with`` ends it and its children."""

    def __init__(self, command: list[str], timeout: float) -> None:
        self.command, self.timeout = command, timeout
        self._running: _Running | None = None
        self._declared: Json = {}
        self._asked = 0

    def __enter__(self) -> "Process":
        return self

    def __exit__(self, *_: object) -> None:
        if self._running:
            self._running.stop(SECONDS_TO_EXIT)

    def declaration(self) -> Json:
        if not self._running:
            self._running = _Running(self.command)
            self._declared = self._exchange(None)
        return self._declared

    def ask(self, request: Json, serve: Server | None = None) -> Json:
        self.declaration()
        self._asked += 1
        answer = self._exchange({"id": self._asked} | request)
        while serve and answer.get("query") is not None:
            try:
                reply = serve(answer["query"])
            except Exception:
                self._end()  # It waits for a reply, so it cannot take the next request.
                raise
            answer = self._exchange({"id": self._asked} | reply)
        return answer

    def _end(self) -> str:
        running, self._running = cast(_Running, self._running), None
        return running.stop(0)

    def _exchange(self, request: Json | None) -> Json:
        running = cast(_Running, self._running)
        try:
            line = running.exchange(request, self.timeout)
            answer = _parsed(line if line.strip() else _banner(running) or line)
            if reason := _why_unexpected(answer, request):
                raise NoAnswer(f"it printed {quoted(answer)}, {reason}")
        except NoAnswer as error:
            said = self._end()
            raise type(error)(f"{error}{said and '; its standard error ends: '}{said}") from None
        return answer


def _banner(running: "_Running") -> bytes | None:
    """Return the text that follows an empty line, unless it is a message. It says more."""
    with contextlib.suppress(NoAnswer):
        for _ in range(MOST_EMPTY_LINES):
            if line := running.exchange(None, SECONDS_FOR_BANNER).strip():
                return None if _message(line) is not None else line
    return None


def _message(line: bytes) -> Json | None:
    with contextlib.suppress(ValueError, RecursionError):
        if isinstance(message := json.loads(line), dict):
            return message
    return None


def _parsed(line: bytes) -> Json:
    if len(line) >= MAX_LINE_BYTES:
        raise NoAnswer(f"it flooded its output: a line of over {MAX_LINE_BYTES:,} bytes")
    if (answer := _message(line)) is not None:
        return answer
    text = line.decode(errors="replace").strip()
    shown = text if len(text) <= SHOWN_CHARACTERS else f"{text[:SHOWN_CHARACTERS]}..."
    hint = next((hint for pattern, hint in SLIPS if re.search(pattern, text)), LOGS)
    raise NoAnswer(f"it printed `{shown}`, which is no JSON object; {hint}")


def _why_unexpected(message: Json, request: Json | None) -> str | None:
    """Say why a JSON object is not the message that was due."""
    if request is None:
        declares = message.keys() & {"protocol", "selectors", "operations"}
        return None if declares else f"which is no declaration; {LOGS}"
    given, due = message.get("id"), request["id"]
    if given == due:
        return None
    if given is None:
        answers = message.keys() & ANSWER_FIELDS
        if "protocol" in message:
            return "a second declaration; it must declare itself only once"
        return f"which lacks the id {due} of its request" if answers else f"which has no id; {LOGS}"
    if given == str(due):
        return f"whose id is a string; it must be the number {due}"
    twice = "; does it answer a request twice, or count them itself?" * (given == due - 1)
    return f"which has the id {quoted(given)} where {due} is due{twice}"


class _Running:
    """Pipes are served by threads, since any of them can block for ever."""

    def __init__(self, command: list[str]) -> None:
        pipe = subprocess.PIPE
        try:
            self.process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise InputError(f"cannot start {command[0]}: {error.strerror}") from error
        self.requests: Queue[bytes | None] = Queue()
        self.lines: Queue[bytes] = Queue()
        self.errors = b""
        self.listener = _in_background(self._listen)
        _in_background(self._converse)

    def _listen(self) -> None:
        with cast(IO[bytes], self.process.stderr) as stream:
            while chunk := os.read(stream.fileno(), 2**16):
                self.errors = (self.errors + chunk)[-KEPT_ERROR_BYTES:]

    def _converse(self) -> None:
        """Read one line for each request and no more, so that a flood takes no memory."""
        inward, outward = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        with contextlib.suppress(OSError), outward, inward:
            while (request := self.requests.get()) is not None:
                with contextlib.suppress(OSError):  # A program that ended shows in the reading.
                    inward.write(request)
                    inward.flush()
                self.lines.put(outward.readline(MAX_LINE_BYTES))

    def exchange(self, request: Json | None, timeout: float) -> bytes:
        self.requests.put(f"{json.dumps(request)}\n".encode() if request else b"")
        try:
            line = self._next_line(time.monotonic() + timeout)
        except Empty:
            first = "" if request else " before it reads anything"
            raise TimedOut(
                f"it printed no line in {timeout:g} s; does it end each message with a line break "
                f"and flush its output{first}? (see --timeout)"
            ) from None
        if line:
            return line
        with contextlib.suppress(subprocess.TimeoutExpired):
            status = self.process.wait(SECONDS_TO_EXIT)
            raise NoAnswer(f"it ended with {'signal' if status < 0 else 'status'} {abs(status)}")
        raise NoAnswer("it closed its output")

    def _next_line(self, deadline: float) -> bytes:
        """Wait in short spans: a signal that comes just before a wait does not interrupt it."""
        while time.monotonic() + SECONDS_TO_EXIT < deadline:
            with contextlib.suppress(Empty):
                return self.lines.get(timeout=SECONDS_TO_EXIT)
        return self.lines.get(timeout=max(0, deadline - time.monotonic()))

    def stop(self, grace: float) -> str:
        """End the process and its children; return the last of its standard error."""
        self.requests.put(None)
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(grace)
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if sys.platform == "win32":
                    kill = ["taskkill", "/F", "/T", "/PID", str(self.process.pid)]
                    subprocess.run(kill, capture_output=True, check=False)
                else:
                    os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
        self.listener.join(SECONDS_TO_EXIT)
        return " ".join(self.errors.decode(errors="replace").split())


def _in_background(work: Callable[[], None]) -> Thread:
    thread = Thread(target=work, daemon=True)
    thread.start()
    return thread

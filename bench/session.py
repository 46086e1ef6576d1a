"""A Singular process that answers one piece of code after another."""

from __future__ import annotations

import os
import select
import subprocess
import time


class Session:
    """It is replaced when it stalls or dies. Each new process runs the prelude first."""

    def __init__(self, program: str | os.PathLike[str], prelude: str) -> None:
        self.program, self.prelude = program, prelude
        self.process: subprocess.Popen[bytes] | None = None

    def close(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.communicate()
        self.process = None

    def send(self, code: str, limit: float) -> str | None:
        """The output, or nothing after so many seconds."""
        if self.process is None:
            self.process = subprocess.Popen([self.program, "-q", "--no-rc"], stdin=subprocess.PIPE,
                                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, bufsize=0)
            self.send(self.prelude, 3600)
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(f'{code}\n;print("@done");\n'.encode())
        output, deadline = b"", time.monotonic() + limit
        while not output.endswith(b"@done\n"):
            is_ready = select.select([self.process.stdout], [], [], max(deadline - time.monotonic(), 0))[0]
            more = os.read(self.process.stdout.fileno(), 1 << 16) if is_ready else b""
            if not more:
                self.close()
                return output.decode() + "? Singular has died" if is_ready else None
            output += more
        return output.decode().removesuffix("@done\n")

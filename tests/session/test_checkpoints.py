"""Checkpoints in Singular processes that are killed or run out of room."""

import re
import resource
import signal
import tempfile
import time
import unittest
from pathlib import Path

from harness import run, start, sum_of_squares

PROBLEM = sum_of_squares(0, 5, 2, 3)


def call(folder):
    return PROBLEM + f"""option(prot); ideal K = sat_f4(I, J, "checkpoint", "{folder}", "threads", 1);
        print("answer " + string(K));"""


def answer_in(output):
    return re.search(r"^answer .*", output, re.M).group()


class Checkpoints(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.answer = answer_in(run(PROBLEM + 'print("answer " + string(sat_f4(I, J)));'))

    def test_killed_at_ten_moments(self):
        for lines in (1, 4, 8, 12, 16, 19, 22, 25, 28, 31):
            with tempfile.TemporaryDirectory() as folder:
                with start(call(folder)) as process:
                    for _ in range(lines):
                        process.stdout.readline()
                    time.sleep(0.0003 * (lines % 7))
                    process.kill()
                self.assertEqual(process.returncode, -signal.SIGKILL)
                stored = {path: path.stat().st_ino for path in Path(folder).glob("batch-*")}
                output = run(call(folder))
                self.assertTrue(answer_in(output) == self.answer)
                self.assertEqual(stored, {path: path.stat().st_ino for path in stored}, "a batch was computed again")
                if len(stored) > 1:
                    self.assertIn("resumed with", output)

    def test_second_run_on_a_folder(self):
        with tempfile.TemporaryDirectory() as folder:
            with start(call(folder)) as first:
                try:
                    next(line for line in first.stdout if "learnt" in line)
                    first.send_signal(signal.SIGSTOP)
                    self.assertRegex(run(call(folder)), r"\? .*in use by another run")
                finally:
                    first.send_signal(signal.SIGCONT)
                self.assertTrue(answer_in(first.stdout.read()) == self.answer)

    def test_no_room(self):
        def limit_file_size():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        with tempfile.TemporaryDirectory() as folder:
            with start(call(folder)) as process:
                next(line for line in process.stdout if re.search(r"\d\d primes", line))
                process.kill()
            stored = {path: path.read_bytes() for path in Path(folder).glob("batch-*")}
            self.assertRegex(run(call(folder), preexec_fn=limit_file_size), r"\? .*cannot write.*batches are safe")
            self.assertEqual(stored, {path: path.read_bytes() for path in Path(folder).glob("batch-*")})
            self.assertTrue(answer_in(run(call(folder))) == self.answer)

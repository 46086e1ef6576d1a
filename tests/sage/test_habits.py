"""Interrupts, forks, output, docstrings and Sage's own methods."""

import contextlib
import doctest
import io
import os
import re
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import sage.all
from cysignals.alarm import AlarmInterrupt, alarm
from cysignals.pysignals import changesignal
from sage.all import GF, QQ, parallel
from sage.repl.preparse import preparse

import sage_saturation
from problems import sum_of_squares
from sage_saturation import sat_compare, sat_f4

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def count_threads():
    return len(os.listdir("/proc/self/task"))


def has_no_quota():
    files = [*Path("/sys/fs/cgroup").glob("**/cpu.max"), *Path("/sys/fs/cgroup").glob("**/cpu.cfs_quota_us")]
    return all(file.read_text().split()[0] in ("max", "-1") for file in files)


class Habits(unittest.TestCase):
    def test_docstrings(self):
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
        for item in (sage_saturation, *(getattr(sage_saturation, name) for name in sage_saturation.__all__)):
            text = re.sub(r"sage: (.*)", lambda match: ">>> " + preparse(match.group(1)), item.__doc__)
            runner.run(doctest.DocTestParser().get_doctest(text, dict(vars(sage.all)), item.__name__, None, None))
        self.assertEqual(runner.failures, 0)
        self.assertGreater(runner.tries, 20)

    def test_examples(self):
        with tempfile.TemporaryDirectory() as folder:
            for name, wanted in (("distance", "critical points among"), ("tutorial", "among 7 solutions\n3 real"),
                                 ("stewart", "6 real poses among 40")):
                Path(folder, "example.sage").write_text((EXAMPLES / f"{name}.sage").read_text())
                self.assertIn(wanted, subprocess.check_output(["sage", "example.sage"], cwd=folder, text=True))
            self.assertGreater(Path(folder, "tutorial.png").stat().st_size, 1000)

    def test_alarm_and_interrupt(self):
        ideal, by = sum_of_squares(GF(32003), 8, 4, 3)
        threads = count_threads()
        with self.assertRaises(AlarmInterrupt):
            alarm(0.5)
            sat_f4(ideal, by, threads=2)
        self.assertEqual(count_threads(), threads)
        with subprocess.Popen(["sh", "-c", f"sleep 0.5; kill -{int(signal.SIGINT)} {os.getpid()}"]):
            self.assertRaises(KeyboardInterrupt, sat_f4, ideal, by, threads=2)
        self.assertEqual(count_threads(), threads)
        self.assertEqual(sat_f4(ideal.ring().ideal(by, by**2), by).gens(), [1])

    def test_the_users_own_handler_decides(self):
        ideal, by = sum_of_squares(GF(32003), 7, 4, 2)
        wanted, beats = sat_f4(ideal, by).gens(), []

        def give_up(*_):
            raise TimeoutError

        self.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
        with changesignal(signal.SIGALRM, lambda *_: beats.append(1)):
            signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
            self.assertEqual(sat_f4(ideal, by, threads=2).gens(), wanted)
            signal.setitimer(signal.ITIMER_REAL, 0)
        self.assertGreater(len(beats), 2)
        ideal, by = sum_of_squares(GF(32003), 8, 4, 3)
        with changesignal(signal.SIGALRM, give_up), self.assertRaises(TimeoutError):
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            sat_f4(ideal, by, threads=2)

    def test_parallel(self):
        ideal, by = sum_of_squares(GF(32003), 6, 3, 2)
        wanted = sat_f4(ideal, by, threads=2).gens()
        results = parallel(2)(lambda seed: sat_f4(ideal, by, threads=2, seed=seed).gens() == wanted)([1, 2])
        self.assertEqual([result for _, result in results], [True, True])

    def test_verbose(self):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            sat_f4(*sum_of_squares(QQ, 4, 2, 2), verbose=True)
        self.assertRegex(output.getvalue(), r"degree \d+: (.|\n)*\r\[#{30}\] 100% lifted, \d+ primes\n")

    def test_default_threads(self):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            sat_f4(*sum_of_squares(GF(101), 3, 2, 2), verbose=True)
        # A quota of the control group, or a limit on addresses, may lower the number.
        threads = int(re.search(r"threads: (\d+)\n", output.getvalue())[1])
        self.assertLessEqual(threads, min(len(os.sched_getaffinity(0)), 64))
        self.assertGreaterEqual(threads, min(len(os.sched_getaffinity(0)), 2 if has_no_quota() else 1))

    def test_no_stray_output(self):
        script = """if True:
            from sage.all import *
            from sage_saturation import *
            for field in (QQ, GF(9), RR, GF(2**61 - 1)):
                x, y = PolynomialRing(field, 2, "x").gens()
                for call in (sat_f4, sat_fglm):
                    try:
                        call(ideal(x * y, x**2 * y), x)
                    except (ValueError, TypeError, NotImplementedError):
                        pass"""
        self.assertEqual(subprocess.check_output([sys.executable, "-c", script], stderr=subprocess.STDOUT), b"")

    def test_comparison_with_a_time_limit(self):
        comparison = sat_compare(*sum_of_squares(GF(32003), 6, 2, 3), seconds=1)
        self.assertIsNone(comparison.ideals_agree)
        self.assertIn("over 1.000 s", repr(comparison))

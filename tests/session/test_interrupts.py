"""Ctrl-C at random moments. What counts is processor time, which a busy machine does not stretch."""

import itertools
import os
import random
import signal
import subprocess
import threading
import time
import unittest
from pathlib import Path

from harness import MULTIPLIER, SEED, sum_of_squares
from session import Session

SPARSE = """ring r = 2,(x,y,z),dp; poly g = x1901*y17 + y1777*z1203 + x555*z1999 + x3*y1500*z4 + 1;
    poly f = g * (x1800*z7 + y1650*z900 + x4*y1000 + 1); poly h = g * (x13*y1990 + x1400*z1700 + z19 + 1);"""
MONOMIALS = "ring r = 32003,(x(1..11)),dp; ideal I = maxideal(9); I = I * x(1), x(2)^12 - x(3)^11;"
CALLS = [(sum_of_squares(32003, 9, 4, 3), "sat_f4(I, J)"), (sum_of_squares(0, 6, 2, 3), "sat_f4_with_exp(I, J)"),
         (sum_of_squares(32003, 5, 4, 4), 'sat_fglm(I + f, J, "method", "colon")'),
         (sum_of_squares(32003, 8, 4, 3), "quotient_f4(I, J)"),
         (sum_of_squares(32003, 6, 3), "eliminate_f4(I, x(1) * x(2))"),
         (sum_of_squares(0, 6, 3), 'sat_f4(I, J, "proof", 1)'), (SPARSE, "quotient_f4(f, h)"),
         (MONOMIALS, "sat_f4(I, x(11) + 1)"),
         (sum_of_squares("(0,a)", 5, 3), "sat_f4(I + (f - a), J + a * x(1))"),
         (sum_of_squares("(integer,2305843009213693951)", 7, 3), "sat_f4(I, J)"),
         (sum_of_squares("(integer,6)", 7, 3), 'sat_f4(I, J, "seconds", 5)')]


def processor_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rsplit(")")[-1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


class Interrupts(unittest.TestCase):
    def test_random_moments(self):
        source = random.Random(SEED)
        interrupted = 0
        for problem, call in CALLS * 2 * MULTIPLIER:
            with subprocess.Popen(["Singular", "-q", "--no-rc", "--cpus=1", "--cntrlc=r"], stdin=subprocess.PIPE,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, bufsize=1) as process:
                def reply(code):
                    process.stdin.write(code + '\n;\nprint("done");\n')
                    return itertools.takewhile(lambda line: line != "done\n", process.stdout)
                try:
                    list(reply(f'LIB "saturation.lib"; {problem}'))
                    list(reply("option(noredefine); degBound = 3; intvec before = option(get);"))
                    lines = reply(f"while (1) {{ def K = {call}; }}")
                    time.sleep(source.uniform(0.02, 0.6))
                    process.send_signal(signal.SIGINT)
                    start = processor_seconds(process)
                    output = "".join(lines)
                    self.assertLess(processor_seconds(process) - start, 1, call)
                    interrupted += "interrupted" in output
                    self.assertEqual(os.listdir(f"/proc/{process.pid}/task"), [str(process.pid)])
                    state = reply("string(degBound, before == option(get), sat_f4(var(1)^2, var(1)));")
                    self.assertEqual(list(state), ["311\n"], call)
                finally:
                    process.kill()
        self.assertGreater(interrupted, len(CALLS) * MULTIPLIER)

    def test_commands_that_are_taken_over(self):
        source = random.Random(SEED)
        for variables in (3, 4, 5, 6, 9) * MULTIPLIER:
            session = Session("Singular", 'LIB "saturation.lib"; system("--cntrlc", "r"); saturation_install();')
            self.addCleanup(session.close)
            session.send(sum_of_squares(32003, variables, 3) + "option(redSB); intvec before = option(get);", 600)
            threading.Timer(source.uniform(0.02, 0.3), session.process.send_signal, [signal.SIGINT]).start()
            self.assertIsNotNone(session.send("while (1) { I = I + 0 * std(I); }", 600))
            # A timer that was left running would set a bound during the loop.
            self.assertEqual(session.send("int k; while (k < 50000) { k++; }", 600), "")
            self.assertEqual(session.send('sprintf("%s %s", degBound, before == option(get));', 600), "0 1\n")
            pid = session.process.pid
            self.assertEqual(Path(f"/proc/{pid}/task/{pid}/children").read_text(), "")

    def test_termination_ends_the_call_and_then_singular(self):
        source = random.Random(SEED)
        problem = sum_of_squares(32003, 9, 4, 3)
        for threads in (1, 2) * MULTIPLIER:
            with subprocess.Popen(["Singular", "-q", "--no-rc"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, text=True, bufsize=1) as process:
                try:
                    process.stdin.write(f'LIB "saturation.lib"; {problem} option(prot);\n'
                                        f'def K = sat_f4(I, J, "threads", {threads});\nwhile (1) {{ }}\n')
                    next(line for line in process.stdout if "threads" in line)
                    time.sleep(source.uniform(0, 0.3))
                    process.terminate()
                    self.assertIn("sat_f4: interrupted", process.communicate(timeout=120)[0])
                finally:
                    process.kill()

"""Runs over the rationals on other processes, and runs that are killed. All sockets are on 127.0.0.1."""

import concurrent.futures
import contextlib
import io
import os
import re
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from cysignals.alarm import AlarmInterrupt, alarm
from distributed import Client, LocalCluster
from sage.all import QQ

from problems import sum_of_squares
from sage_saturation import sat_f4, sat_fglm


class Watcher(io.StringIO):
    """Standard output that acts once, when the progress bar has been drawn so many times."""

    def __init__(self, bars, action):
        super().__init__()
        self.bars, self.action = bars, action

    def write(self, text):
        self.bars -= text.startswith("\r")
        if self.bars == 0 and text.startswith("\r"):
            self.action()
        return super().write(text)


class Distributed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.problem = sum_of_squares(QQ, 5, 2, 3)
        cls.basis = sat_f4(*cls.problem).gens()

    def test_dask_with_a_worker_killed(self):
        with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                          worker_dashboard_address=None, silence_logs=50) as cluster, Client(cluster) as client:
            self.assertTrue(sat_f4(*self.problem, executor=client).gens() == self.basis)
            loaded = client.run(eval, "{name.split('.')[0] for name in __import__('sys').modules}").values()
            self.assertTrue(all("saturation_worker" in names and "sage" not in names for names in loaded))

            victim = min(client.run(os.getpid).values())
            with contextlib.redirect_stdout(Watcher(3, lambda: os.kill(victim, signal.SIGKILL))) as watcher:
                self.assertTrue(sat_f4(*self.problem, executor=client, verbose=True).gens() == self.basis)
            self.assertLess(watcher.bars, 0)

            with self.assertRaises(AlarmInterrupt), contextlib.redirect_stdout(Watcher(2, lambda: alarm(0.001))):
                sat_f4(*self.problem, executor=client, verbose=True)
            self.assertEqual([name for name in cluster.scheduler.worker_plugins if "saturation" in name], [])

    def test_process_pool(self):
        ideal, by = sum_of_squares(QQ, 3, 2, 2)
        ideal += ideal.ring().gen(0) - ideal.ring().gen(1)**2 + 1
        with concurrent.futures.ProcessPoolExecutor(2) as pool:
            self.assertTrue(sat_f4(*self.problem, executor=pool).gens() == self.basis)
            self.assertEqual(sat_fglm(ideal, by, executor=pool).gens(), sat_fglm(ideal, by).gens())
        self.assertRaisesRegex(RuntimeError, "shutdown", sat_f4, *self.problem, executor=pool)

    def test_recipes_of_the_manual(self):
        page = (Path(__file__).resolve().parents[2] / "docs/clusters.md").read_text().split("## With Slurm")[0]
        recipes = re.findall(r"```python\n(.*?)```", page, re.S)
        self.assertEqual(len(recipes), 3)
        for recipe in recipes:
            with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as servers:
                if "scheduler.json" in recipe:
                    for command in re.findall(r"^dask .*", page, re.M):
                        server = subprocess.Popen([sys.executable, "-m", *command.replace("HOST", "127.0.0.1").split()],
                                                  cwd=folder, stderr=subprocess.DEVNULL)
                        servers.callback(server.wait)
                        servers.callback(server.terminate)
                Path(folder, "recipe.sage").write_text(
                    "R.<x,y> = QQ[]\nI, J = x * R.ideal(x^2 - 3^200 * y, y^2 - x / 7^150 - 1), x\n"
                    f"{recipe}\nprint('degree', K.vector_space_dimension())\n")
                output = subprocess.check_output(["sage", "recipe.sage"], cwd=folder, text=True, timeout=300)
                self.assertRegex(output, r"replayed [1-9]\d* primes(.|\n)*degree 4\n")

    def test_killed_at_ten_moments(self):
        for bars in range(1, 20, 2):
            with tempfile.TemporaryDirectory() as folder:
                child = os.fork()
                if child == 0:
                    sys.stdout = Watcher(bars, lambda: os.kill(os.getpid(), signal.SIGKILL))
                    try:
                        sat_f4(*self.problem, checkpoint=folder, verbose=True, threads=1)
                    finally:
                        os._exit(0)
                self.assertEqual(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), -signal.SIGKILL)
                with contextlib.redirect_stdout(io.StringIO()) as output:
                    self.assertTrue(sat_f4(*self.problem, checkpoint=Path(folder), verbose=True).gens() == self.basis)
                self.assertIn("resumed with", output.getvalue())
                self.assertRaisesRegex(OSError, "another problem", sat_f4, self.problem[0], 1, checkpoint=folder)

    def test_worker_refuses_a_damaged_job(self):
        script = "import saturation_worker; saturation_worker.Job(b'SATURATE and nothing else')"
        result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
        self.assertIn("ValueError: the worker cannot use the job", result.stderr)

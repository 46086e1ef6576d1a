"""Builds the module and the core library with CMake, and puts them into the wheel."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[1]


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class BuildWithCMake(build_py):
    def run(self) -> None:
        super().run()
        target = Path(self.build_lib)
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cmake", "-S", str(ROOT), "-B", folder], check=True)
            subprocess.run(["cmake", "--build", folder, "--parallel", str(os.cpu_count() or 1)], check=True)
            shutil.copy(Path(folder, "saturation_kernel.so"), target / "sage_saturation")
            shutil.copy(Path(folder, "libsaturation.so"), target / "saturation_worker")
        shutil.copy(ROOT / "singular_lib/saturation.lib", target / "sage_saturation")


setup(version=(ROOT / "VERSION").read_text().strip(), distclass=BinaryDistribution,
      cmdclass={"build_py": BuildWithCMake})

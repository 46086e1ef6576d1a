"""Builds the module and the core library with CMake, and puts them into the wheel."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[1]
CORE_LIBRARY = "libsaturation.dylib" if sys.platform == "darwin" else "libsaturation.so"


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class BuildWithCMake(build_py):
    def run(self) -> None:
        super().run()
        target = Path(self.build_lib)
        with tempfile.TemporaryDirectory() as scratch:
            # A packager who has built both already names that folder.
            folder = Path(os.environ.get("SATURATION_PREBUILT", scratch))
            if folder == Path(scratch):
                subprocess.run(["cmake", "-S", str(ROOT), "-B", scratch], check=True)
                subprocess.run(["cmake", "--build", scratch, "--parallel", str(os.cpu_count() or 1)], check=True)
            shutil.copy(folder / "saturation_kernel.so", target / "sage_saturation")
            shutil.copy(folder / CORE_LIBRARY, target / "saturation_worker")
        shutil.copy(ROOT / "singular_lib/saturation.lib", target / "sage_saturation")


setup(version=(ROOT / "VERSION").read_text().strip(), distclass=BinaryDistribution,
      cmdclass={"build_py": BuildWithCMake})

# rattler-build build --recipe conda/recipe.yaml --channel conda-forge
context:
  version: "0.1.0"

package:
  name: saturation
  version: ${{ version }}

source:
  path: ..

build:
  number: 0
  skip: win
  script:
    - cmake -S . -B build-conda ${CMAKE_ARGS} -DCMAKE_INSTALL_PREFIX="${PREFIX}" -DCMAKE_INSTALL_LIBDIR=lib
    - cmake --build build-conda --parallel "${CPU_COUNT}"
    - cmake --install build-conda
    - SATURATION_PREBUILT="${PWD}/build-conda" "${PYTHON}" -m pip install --no-index --no-build-isolation ./sage

requirements:
  build:
    - ${{ compiler('cxx') }}
    - cmake
    - make
    - pkg-config
  host:
    - singular ==4.4.1.p5  # the one that sage 10.9 takes
    - libflint 3.3.*
    - ntl
    - gmp
    - python 3.13.*
    - pip
    - setuptools
  run:
    # The module fits one release of Singular. Sage is optional: Singular's users and Dask's workers need none.
    - ${{ pin_compatible('singular', exact=True) }}
    - python

tests:
  - script:
      - Singular -q examples/solve.sing | grep '_\[2\]='
      - python -c "import saturation_worker; saturation_worker.core_library()"
    files:
      source:
        - examples/solve.sing

about:
  summary: Fast Groebner bases of saturations and colon ideals for Singular, SageMath and C++
  license: GPL-2.0-or-later
  license_file: LICENSE

# Today's hosts, and all that building and testing need: conda env create -f environment.yml
name: saturation
channels:
  - conda-forge
  - nodefaults
dependencies:
  - sage=10.9
  - singular=4.4.1
  - libflint
  - ntl
  - gmp
  - cxx-compiler
  - cmake
  - make
  - pkg-config
  - gtest
  - distributed
  - pip
  - setuptools

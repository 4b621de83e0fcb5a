# What the jobs need, under `snakemake --sdm conda`. A test keeps this in step with pyproject.toml.
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python>=3.11
  - jinja2>=3.1
  - matplotlib>=3.10
  - numba>=0.61
  - numpy>=2.1
  - openpyxl>=3.1.3
  - pandas>=2.2
  - pyarrow>=23
  - pydantic>=2.10
  - python-flint>=0.8
  - pypdf>=5
  - pyyaml>=6
  - scipy>=1.15
  - xlsxwriter>=3.2
  - pip
  - pip:
      - typst>=0.14

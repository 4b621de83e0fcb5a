# conda env create -f environment.yml. A test keeps this in step with pyproject.toml.
name: lotlife
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python>=3.11
  - flask>=3.1
  - jinja2>=3.1
  - markdown-it-py>=3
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
  - rich>=14
  - scipy>=1.15
  - snakemake>=9.10
  - typer>=0.16
  - xlsxwriter>=3.2
  - pip
  - pip:
      - typst>=0.14
      - --editable .

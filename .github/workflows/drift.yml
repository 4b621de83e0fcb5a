name: drift

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  drift:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - dependencies: pinned
            python: "3.11"
            constraints: --constraint constraints.txt
          - dependencies: newest
            python: "3.13"
            constraints: --upgrade
    defaults:
      run:
        shell: bash  # for pipefail
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: pip install ${{ matrix.constraints }} .
      - run: lotlife build
      - name: Compare with the baseline
        if: ${{ !cancelled() }}
        run: |
          lotlife drift results --json > drift.json || true
          lotlife drift results | tee drift.txt
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: drift-${{ matrix.dependencies }}
          path: |
            drift.txt
            drift.json
            results/manifest.json
            results/report

import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks import builds, calibration, solving

PARTS = {
    "grid": solving.grids,
    "unrelated": solving.unrelated,
    "two_point": solving.two_point,
    "formula": solving.formula,
    "double": solving.double_plans,
    "build": builds.builds,
    "planning": calibration.planning_time,
    "calibration": calibration.calibration,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}")
chosen = parser.parse_args().parts or list(PARTS)
if set(chosen) - set(PARTS):
    parser.error(f"the parts are {', '.join(PARTS)}")

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| measure | measured | detail |\n|---|---|---|")
for name in chosen:
    with tempfile.TemporaryDirectory(prefix="lotlife-benchmark-") as folder:
        for row in PARTS[name](Path(folder)):
            print(f"| {' | '.join(row)} |", flush=True)

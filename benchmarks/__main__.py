import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks import builds, calibration, fitting, goodness, industry, solving, waiting

PARTS = {
    "grid": solving.grids,
    "unrelated": solving.unrelated,
    "two_point": solving.two_point,
    "formula": solving.formula,
    "searched": solving.searched_plans,
    "scipy": solving.scipy_shapes,
    "total_time": industry.total_time,
    "sequential": industry.sequential,
    "records": industry.long_records,
    "fit": fitting.all_families,
    "first": waiting.first_plan,
    "small": waiting.small_study,
    "default": waiting.default_build,
    "read": waiting.atlas_reads,
    "build": builds.builds,
    "planning": calibration.planning_time,
    "calibration": calibration.calibration,
    "goodness": goodness.uniformity,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}")
chosen = parser.parse_args().parts or [
    name for name in PARTS if name not in ("calibration", "goodness")
]  # those are slow
if set(chosen) - set(PARTS):
    parser.error(f"the parts are {', '.join(PARTS)}")

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| measure | measured | detail |\n|---|---|---|")
for name in chosen:
    with tempfile.TemporaryDirectory(prefix="lotlife-benchmark-") as folder:
        for row in PARTS[name](Path(folder)):
            print(f"| {' | '.join(row)} |", flush=True)

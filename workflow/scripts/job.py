"""job.py PACKAGE OUT JOB OUTPUT: run a job with the very lotlife that planned the build, even in
a conda environment that holds only its dependencies.
"""

import sys
from importlib import import_module, util
from pathlib import Path

spec = util.spec_from_file_location("lotlife", Path(sys.argv[1], "__init__.py"))
sys.modules["lotlife"] = package = util.module_from_spec(spec)
spec.loader.exec_module(package)
import_module("lotlife.pipeline.jobs").main(*sys.argv[2:])

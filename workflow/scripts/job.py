"""job.py PACKAGE OUT JOB OUTPUT: run a job with the very lotlife that planned the build, even in
a conda environment that holds only its dependencies.

job.py PACKAGE --worker SEATS [MODULE ...]: stay, and run the jobs that others hand over.
"""

import gc
import os
import sys
from importlib import import_module, util
from pathlib import Path

gc.set_threshold(100_000)  # collecting while importing is a sixth of a small job's time
os.environ.pop("MPLBACKEND", None)  # a notebook's, which Matplotlib may not even find here

package_folder, *words = sys.argv[1:]
spec = util.spec_from_file_location("lotlife", Path(package_folder, "__init__.py"))
sys.modules["lotlife"] = package = util.module_from_spec(spec)
spec.loader.exec_module(package)
workers = import_module("lotlife.pipeline.workers")

if words[0] == "--worker":
    workers.serve(Path(words[1]), import_module("lotlife.pipeline.jobs").run, words[2:])
status = workers.hand_over(words)
if status is None:
    status = import_module("lotlife.pipeline.jobs").run(*words)
gc.freeze()  # there is nothing worth collecting on the way out
sys.exit(status)

"""Times one job of a Python engine. worker.mjs is its twin."""

import gc
import importlib
import json
import re
import sys
import time
from pathlib import Path
from types import SimpleNamespace


def peak_megabytes():
    if sys.platform == "linux":
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return None


def once(report, setup, run, answer):
    inputs = setup()
    gc.collect()
    start = time.perf_counter()
    result = run(inputs)
    report["times"].append(time.perf_counter() - start)
    if "answer" not in report:
        report["megabytes"] = peak_megabytes()
        report["answer"] = [float(value) for value in answer(result)]


request = SimpleNamespace(**json.loads(sys.argv[1]))
job = importlib.import_module(f"engines.{request.engine}_jobs").jobs(request).get(request.job)
times = []
report = {"times": times} if job else None
while job and len(times) < request.repeats and sum(times) < (15 if len(times) < 3 else 5):
    once(report, *job)
print(json.dumps(report))

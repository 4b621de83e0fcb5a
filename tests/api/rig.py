"""A test rig, simulated hour by hour as a technician would run it. It knows nothing of lotlife."""

import math

import numpy as np
import pandas as pd
from scipy import optimize


def run_on_the_rig(plan, beta, scale, random, replace=False, withdraw=0.0, late=0.0):
    """The record of one test, and the verdict that the plan's own table gives. A share of the
    units is withdrawn, or starts late, at random times.
    """
    accept = plan.get("accept_times") or [plan["total_time"]] * (plan["c"] + 1) + [None]
    reject = plan.get("reject_times") or [None] * len(accept)
    n, length = plan["n"], (accept[0] / plan["n"]) ** (1 / beta)
    starts = np.where(random.random(n) < late, random.uniform(0, length, n), 0)
    lives = scale * random.weibull(beta, n)
    pulled = np.where(random.random(n) < withdraw, random.uniform(0, length, n), np.inf)
    now, failures = 0.0, 0

    def ages(time):
        return np.minimum((time - starts).clip(0), np.minimum(lives, pulled))

    def clock(time):
        return (ages(time) ** beta).sum()

    while True:
        coming = np.where((lives < pulled) & (starts + lives > now), starts + lives, np.inf)
        then = coming.min()
        if clock(then) >= accept[failures]:
            goal = accept[failures] * (1 + 1e-9)
            now, verdict = optimize.brentq(lambda t, x=goal: clock(t) - x, now, then), "accept"
            break
        now, failures = then, failures + 1
        if failures == len(accept) - 1 or clock(now) <= (reject[failures] or 0):
            verdict = "reject"
            break
        if replace:
            starts, pulled = np.append(starts, now), np.append(pulled, math.inf)
            lives = np.append(lives, scale * random.weibull(beta))
    record = pd.DataFrame(
        {
            "start": starts,
            "hours": ages(now),
            "status": np.where((lives < pulled) & (starts + lives <= now), "failed", "suspended"),
        }
    )
    return record[record.hours > 0].sample(frac=1, random_state=1), verdict

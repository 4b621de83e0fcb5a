"""Simulated tests whose true verdict is known, written in each way that a lab might keep them."""

import csv
import io
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

# By what a column holds: headings that lotlife knows, and foreign ones that it does not.
HEADINGS = {
    "serial": (["serial", "S/N", "Unit ID"], ["Prüfling", "numéro", "試料"]),
    "system": (["system", "vehicle", "pump"], ["Anlage", "véhicule", "装置"]),
    "lot": (["lot", "Lot No", "batch"], ["Los", "lote", "ロット"]),
    "time": (["{}", "test time ({})", "run {}"], ["Dauer", "durée", "czas", "時間"]),
    "total": (["operating {}", "total unit {}"], ["Betrieb", "cumul", "総時間"]),
    "start": (["start", "start ({})"], ["Beginn", "début", "開始"]),
    "status": (["status", "state"], ["Zustand", "état", "状態"]),
    "result": (["leak test", "final check"], ["Dichtheit", "étanchéité"]),
    "count": (["count", "qty"], ["Stück", "nombre", "数"]),
    "tested": (["sample size", "qty", "tested"], ["Stichprobe", "essayés", "試験数"]),
    "failures": (["failures", "fails", "rejects"], ["Ausfälle", "pannes", "故障数"]),
    "fraction": (["Fail/SS", "failures/tested"], ["Ergebnis", "résultat"]),
    "operator": (["operator"], ["Prüfer", "opérateur"]),
    "date": (["date"], ["Datum", "日付"]),
    "slot": (["slot"], ["Platz", "emplacement"]),
    "mass": (["mass (g)"], ["Masse", "質量"]),
}
PLAIN = "units", "units, counted", "lots", "lots, as fractions"  # never asked about, if so headed
EXTRAS = "operator", "date", "slot", "mass"
STYLES = "known", "known, with foreign extras", "foreign", "meaningless"
PER_HOUR = {"hours": 1, "minutes": 60, "days": 1 / 24}
WORDS = [("failed", "running"), ("F", "S"), ("1", "0")]
FOREIGN_WORDS = [*WORDS, ("ausgefallen", "läuft"), ("panne", "en marche")]


@dataclass
class Case:
    kind: str
    style: str
    text: str
    plan: dict
    truth: str


def _verdict(failures, c, is_finished):
    return "reject" if failures > c else "accept" if is_finished else "undecided"


def _test_of_units(random):
    """Lots of like size, on test side by side; perhaps not yet to the end."""
    lots, size = random.integers(1, 4), random.choice([5, 12, 22, 45, 77])
    length, c = random.choice([240, 480, 960, 1008]), int(random.integers(0, 4))
    so_far = length * random.choice([1, 1, 1, 1, 0.5])
    lives = np.full((lots, size), np.inf)
    failing = random.choice(lives.size, min(random.poisson(c + 0.5), size - 1), replace=False)
    lives.flat[failing] = random.integers(1, so_far / 3, failing.size) * 3
    failed, ends = lives < np.inf, np.minimum(lives, so_far)
    looks = so_far * np.array([0.25, 0.5, 1])
    numbers = 1001 + np.arange(lives.size)
    serials = [f"SN{k}" for k in numbers] if random.random() < 0.6 else numbers - 1000
    units = list(zip(serials, ends.ravel(), failed.ravel(), strict=True))
    starts = random.choice([0, 0, 48, 120], lives.size) + np.eye(1, lives.size)[0] * 24
    in_second = failed.ravel() & (random.random(lives.size) < 0.7) & (so_far == length)
    cumulative = random.random() < 0.5
    found_by = [(lives <= look).sum(axis=1) for look in (0, *looks)]
    tables = {
        "units": [{"serial": s, "time": t, "status": f} for s, t, f in units],
        "units, counted": [
            {"time": t, "status": t < so_far, "count": (ends == t).sum()} for t in np.unique(ends)
        ],
        "units, started late": [
            {"serial": s, "start": start, "time": start + t, "status": f}
            for (s, t, f), start in zip(units, starts, strict=True)
        ],
        "units, with a second result": [
            {"serial": s, "time": so_far if late else t, "status": f and not late}
            | {"result": "fail" if late else "pass"}
            for (s, t, f), late in zip(units, in_second, strict=True)
        ],
        "lots": [
            {"lot": f"L{k}", "time": so_far, "tested": size, "failures": f.sum()}
            for k, f in enumerate(failed)
        ],
        "lots, as fractions": [
            {"lot": f"L{k}", "time": so_far, "fraction": f"{f.sum()}/{size}"}
            for k, f in enumerate(failed)
        ],
        "events of lots": [
            {"lot": f"L{k}", "time": look, "tested": size}
            | {"failures": found_by[j + 1][k] - (0 if cumulative else found_by[j][k])}
            for k in range(lots)
            for j, look in enumerate(looks)
        ],
        "events of units": [
            {"serial": s, "time": min(look, t), "status": f and t <= look}
            for before, look in zip((0, *looks), looks, strict=False)
            for s, t, f in units
            if t > before
        ],
    }
    # A plan for more units than were tested is what repeated rows could wrongly satisfy.
    n = int(lives.size * random.choice([1, 1, 1, 2, 3]))
    truth = _verdict(failed.sum(), c, so_far == length and n == lives.size)
    return tables, {"n": n, "c": c, "test_time": f"{length}h"}, truth


def _test_in_total_time(random):
    """Systems that run side by side, and are repaired."""
    systems, c = random.choice([1, 2, 3, 5, 8]), int(random.integers(0, 6))
    length = random.choice([480, 960, 1440, 2400])
    planned = systems * length * random.choice([0.8, 1, 1, 1, 1.5, 2.5])
    count = random.poisson(c + 0.5)
    times = np.sort(random.choice(np.arange(3, length, 3), count, replace=False))
    owners = random.integers(0, systems, count)
    own = [times[owners == k] for k in range(systems)]
    weeks = length * np.arange(1, 5) / 4
    by_week = np.searchsorted(times, weeks, side="right")
    names = random.choice(["V{}", "{}07"]).format
    runs = [
        (run, k < x.size) for x in own for k, run in enumerate(np.diff([0, *x, length]).tolist())
    ]
    tables = {
        "units, replaced": [
            {"serial": f"SN{k + 1}", "time": run, "status": f} for k, (run, f) in enumerate(runs)
        ],
        "exposure": [
            {"system": "ABCDEFGH"[k], "total": length, "failures": x.size}
            for k, x in enumerate(own)
        ],
        "exposure, in all": [{"total": systems * length, "failures": count}],
        "events of systems": [
            {"system": names(k + 1), "time": t, "status": t < length}
            for k, x in enumerate(own)
            for t in (*x, length)
        ],
        "running total": [
            {"total": systems * week, "failures": failures}
            for week, failures in zip(
                weeks, by_week if random.random() < 0.5 else np.diff([0, *by_week]), strict=True
            )
        ],
        "running total, at failures": [
            {"total": systems * t, "status": t < length} for t in (*times, length)
        ],
    }
    truth = _verdict((systems * times <= planned).sum(), c, systems * length >= planned)
    return tables, {"total_time": f"{planned}h", "c": c}, truth


def _extras(random, rows):
    day = date(2026, 3, 2)
    columns = {
        "operator": random.choice(["AB", "CD", "EF"][: random.integers(1, 4)], rows),
        "date": [day + timedelta(int(k)) for k in np.sort(random.integers(0, 30, rows))],
        "slot": np.arange(rows) % random.choice([8, 16, 500]) + 1,
        "mass": random.normal(12.4, 0.2, rows).round(2),
    }
    return {name: x for name, x in columns.items() if random.random() < 0.3}


def _written(random, rows, style):
    if "total" not in rows[0] and random.random() < 0.3:  # a running total is kept in order
        rows = [rows[k] for k in random.permutation(len(rows))]
    unit = random.choice(["hours", "hours", "minutes", "days"])
    words = random.choice(WORDS if style.startswith("known") else FOREIGN_WORDS).tolist()
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    for name in columns.keys() & {"time", "total", "start"}:
        columns[name] = [f"{t * PER_HOUR[unit]:.10g}" for t in columns[name]]
    if "status" in columns:
        columns["status"] = [words[0 if failed else 1] for failed in columns["status"]]
    columns |= _extras(random, len(rows))
    headings = [
        f"col{k + 1}"
        if style == "meaningless"
        else random.choice(
            HEADINGS[name][style == "foreign" or (style != "known" and name in EXTRAS)]
        ).format(unit)
        for k, name in enumerate(columns)
    ]
    file = io.StringIO()
    csv.writer(file).writerows([headings, *zip(*columns.values(), strict=True)])
    return file.getvalue()


def cases(seed):
    """One history of each kind of test, in every kind of record and style of heading."""
    random = np.random.default_rng(seed)
    for history in (_test_of_units, _test_in_total_time):
        tables, plan, truth = history(random)
        for kind, rows in tables.items():
            for style in STYLES:
                yield Case(kind, style, _written(random, rows, style), plan, truth)


if __name__ == "__main__":  # the shares that the manual gives
    import lotlife

    tally = {style: Counter() for style in STYLES}
    for case in (each for seed in range(100) for each in cases(seed)):
        try:
            found = lotlife.decide(io.StringIO(case.text), **case.plan)
            is_true = found.verdict == case.truth and not found.readings
            outcome = "right" if is_true else "asked" if found.verdict == "undecided" else "WRONG"
        except lotlife.InputError:
            outcome = "asked"
        tally[case.style][outcome] += 1
    print(*(f"{style}: {dict(counts)}" for style, counts in tally.items()), sep="\n")

"""Each command's help: examples first, then its usual options. `--help-all` gives the rest."""

import re
import shutil
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple


class Help(NamedTuple):
    summary: str
    examples: dict[str, str]  # each command's words, by its situation
    usual: str = ""  # the options in the short help; all, if none is named
    closing: str = ""


_NAMES = "In a file's name, {id} stands for the plan's identifier."
_OVEN = "--activation-energy 0.7 --use-temperature 55C --test-temperature 125C"

# fmt: off
HELP = {
    "plan": Help(
        "Design a reliability demonstration test: how many units to test, for how long, and with "
        "how many failures allowed.",
        {
            "Show a reliability by a pass/fail test (success run, LTPD):":
                "--reliability 95% --confidence 90% -c 0",
            "Show an MTBF with a fixed-duration test (as in MIL-HDBK-781):":
                "--mtbf 1000h --confidence 90% -c 2 --n 10",
            "Show a FIT rate with an accelerated test (HTOL):":
                f"--failure-rate 100FIT --confidence 60% -c 0 --n 231 {_OVEN}",
            "Show a B10 life, when the Weibull shape is known:":
                "-d weibull --shape beta=2 --life B10 --specified 1000h -t 1500h "
                "--confidence 90% -c 0",
            "Show a mean life, from the failure data of earlier tests:":
                "--from old.csv --specified 1000h -t 600h --confidence 90% -c 1",
            "Stop as early as the results allow (sequential test, SPRT or PRST):":
                "--mtbf 1000h --good-mtbf 2000h --producer-risk 10% --confidence 90% "
                "--scheme sequential",
            "Pass lots that are 1 % defective (AQL), and reject those at 5 % (LTPD):":
                "--good-reliability 99% --reliability 95% --confidence 90%",
            "Inspect lots by AQL (MIL-STD-105, ANSI Z1.4):":
                "--aql 1.5 --lot-size 1000",
        },
        "confidence reliability mtbf failure_rate specified life age distribution shape test_time "
        "n c from_ good_life good_reliability good_mtbf producer_risk scheme extensions "
        "activation_energy use_temperature test_temperature record_sheet report save details json",
    ),
    "decide": Help(
        "Accept or reject a lot from its test record, or say what a finished test showed.",
        {
            "Judge the record sheet that `plan` wrote, which is the surest way:":
                "sheet.xlsx --report report.pdf",
            "Judge your own record by the test plan that was signed:":
                "lot.csv --plan plan.pdf",
            "Judge by counts alone, if every unit ran the whole test:":
                "--plan plan.pdf --failures 0",
            "Find the reliability that a pass/fail test showed:":
                "--n 59 --failures 1 --confidence 90%",
            "Find the confidence bounds on an MTBF:":
                "--total-time 6000h --failures 2 --confidence 90%",
            "Find the FIT rate that an HTOL test showed:":
                f"--n 231 -t 1000h --failures 0 --confidence 60% {_OVEN}",
        },
        "data plan failures n c test_time total_time failure_times history confidence reliability "
        "mtbf failure_rate distribution shape life age report details json",
        "The exit status is 0 to accept, 1 to reject, and 3 if there is no verdict.",
    ),
    "oc": Help(
        "Show the operating characteristic (OC) of a plan: the probability that it accepts a lot, "
        "for each true quality of the lot.",
        {
            "A plan that you have designed:": "--plan plan.pdf --plot oc.svg",
            "A single sampling plan, at 1 % and 5 % defective:": "--n 80 -c 2 --p 1% --p 5%",
            "A fixed-duration MTBF test, at both of its MTBFs:":
                "--total-time 18800h -c 13 --true-life 1000h --true-life 2000h",
            "A life test of Weibull units:": "-d weibull --shape beta=2 --n 40 -c 2 -t 600h",
            "A double or multiple sampling plan:": "--sizes 50,50 --accept 0,3 --reject 3,4",
            "A plan of MIL-STD-105:": "--aql 1.5 --lot-size 1000",
        },
        "plan n c test_time total_time true_life p distribution shape life specified sizes accept "
        "reject aql lot_size plot json",
    ),
    "fit": Help(
        "Fit life distributions to failure data by maximum likelihood (Weibull analysis). The "
        "data may have suspensions and inspection intervals.",
        {
            "Fit a Weibull distribution, and draw its probability plot:":
                "old.csv -d weibull --plot weibull.png",
            "Rank all the built-in distributions:": "old.csv",
            "Bound the life when the shape is known, even with no failure (Weibayes):":
                "old.csv -d weibull --shape beta=2 --confidence 90%",
            "Say which columns hold the times and the status:":
                "old.csv -d weibull --time-column hours --status-column status",
        },
        "data distribution shape confidence goodness_of_fit time_column status_column "
        "failed_value by where sheet plot report json",
        "A record needs a time for each unit, and a status such as failed or suspended.",
    ),
    "build": Help(
        "Build sampling tables from study files, as Parquet data and a printed report. Only what "
        "has changed is built again.",
        {
            "Build the standard tables:": "",
            "Build your own study:": "bearings.yaml --out results",
            "Pass options on to Snakemake:": "bearings.yaml -- --dry-run",
        },
    ),
    "drift": Help(
        "Check that no number in the tables has moved since the baseline.",
        {
            "Compare with the standard baseline:": "results",
            "Keep your own results as a baseline:": "results --against baseline --update",
        },
        closing="The exit status is 1 if a number has moved.",
    ),
    "audit": Help(
        "Check a printed sampling table, from a paper or a standard, against exact values.",
        {"Check a table, with errata:": "table2.csv --study paper.yaml --html errata.html"},
        closing="The exit status is 1 if any cell differs.",
    ),
    "serve": Help(
        "Plan tests, fit data, judge lots and read the manual in a browser. Only this computer "
        "can reach the site.",
        {"Start the site:": "", "Show other tables, on another port:": "out --port 8200"},
    ),
}
# fmt: on

_INDENT = 26


def help_text(command: str, parameters: Sequence[Any], in_full: bool) -> str:
    about = HELP[command]
    width = min(max(shutil.get_terminal_size().columns, 80), 110)
    arguments = [each for each in parameters if each.param_type_name == "argument"]
    usage = [x.metavar if x.required else f"[{x.metavar}]" for x in arguments]
    lines = [" ".join(["Usage: lotlife", command, *usage, "[OPTIONS]"]), ""]
    lines += [*textwrap.wrap(about.summary, width), ""]
    for situation, words in about.examples.items():
        lines += [situation, *_example(f"lotlife {command} {words}", width)]
    listed = [each for each in parameters if each.name not in ("help", "help_all")]
    shown = listed
    panels: dict[str, list[Any]] = {}
    if about.usual and not in_full:
        shown = [each for name in about.usual.split() for each in listed if each.name == name]
    for each in shown:
        panel = getattr(each, "rich_help_panel", None) if shown is listed else None
        panels.setdefault(panel or "Options", []).append(each)
    for panel, members in panels.items():
        lines += ["", f"{panel}:"]
        lines += [line for each in members for line in _entry(each, width, shown is listed)]
    more = f"For the other {len(listed) - len(shown)} options, give --help-all."
    closing = [about.closing, more if len(shown) < len(listed) else ""]
    closing += [_NAMES] if in_full and command in ("plan", "decide") else []
    text = " ".join(filter(None, closing))
    return "\n".join([*lines, *(["", *textwrap.wrap(text, width)] if text else [])])


def _example(command: str, width: int) -> list[str]:
    """It breaks only before an option, and can be pasted into a POSIX shell."""
    lines = [" "]
    for words in re.split(r" (?=-)", command.strip()):
        if len(lines[-1]) + len(words) + 3 > width:
            lines[-1] += " \\"
            lines.append("     ")
        lines[-1] += f" {words}"
    return lines


def _entry(parameter: Any, width: int, in_full: bool) -> list[str]:
    """In the short help, an option has only the first sentence of its own."""
    names = sorted((x for x in parameter.opts if x.startswith("-")), key=len)
    names = [
        x for x in names if x.startswith("--") is (len(x) > 3) or x == "--n" or len(names) == 1
    ]
    takes = "" if getattr(parameter, "is_flag", False) else parameter.metavar or ""
    head = f"  {', '.join(names)} {takes}".rstrip() if names else f"  {takes}"
    words = parameter.help or ""
    if not in_full:
        words = re.split(r"(?<=[a-z0-9)%*]\.) (?=[A-Z])", words)[0]
    lines = textwrap.wrap(words, width - _INDENT, break_on_hyphens=False)
    below = [" " * _INDENT + line for line in lines]
    if len(head) + 2 > _INDENT or not lines:
        return [head, *below]
    return [head.ljust(_INDENT) + lines[0], *below[1:]]

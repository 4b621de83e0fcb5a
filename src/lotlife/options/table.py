"""Every option. Flags, help, form fields, saved terms and docstrings are made from this table."""

from functools import partial

from lotlife.options.option import COMMANDS, Kind, Option, Value
from lotlife.plans import schemes

_term = partial(Option, saved=True)
_reading = partial(Option, idle=(Kind.TEST, "there is no record to read"))

_GIVEN_UNITS = Kind.UNIT_CURVE | Kind.UNIT_VERDICT
_GIVEN_TIME = Kind.TIME_CURVE | Kind.TIME_VERDICT
_BY_RISKS = Kind.UNIT_PLAN | _GIVEN_UNITS
_NOT_STANDARD = Kind.TEST & ~Kind.STANDARD_PLAN
_DESIGNED = Kind.UNIT_PLAN | Kind.TIME_PLAN
_RELIABILITY_SHOWN = Kind.UNIT_PLAN | Kind.UNIT_VERDICT
_BY_THE_STANDARD = Kind.STANDARD_PLAN | _GIVEN_UNITS
_STANDARD_FIXES_IT = Kind.STANDARD_PLAN, "the standard's tables fix the plan"
_NO_STANDARD = Kind.UNIT_PLAN, "this is no MIL-STD-105 plan"

# fmt: off
PANELS: dict[str, list[Option]] = {
    "Lifetime": [
        Option("from_", Value.FILE, Kind.UNIT_PLAN | Kind.STANDARD_PLAN, "Old data",
               "Failure data from earlier tests. The plan is valid for every distribution that "
               "fits them."),
        _term("distribution", Value.WORD, Kind.TEST | Kind.FIT, "Distribution",
              "The life distribution, such as weibull or lognormal. There are 20 built in.",
              aliases=("-d",),
              notes={"fit": "Without it, all are fitted and ranked. Give several as weibull,gamma; "
                            "those, or all, may stand beside a CDF of your own."}),
        _term("shape", Value.SHAPES, Kind.TEST | Kind.FIT, "Shapes",
              "The shape parameter, such as beta=1.5. A range, such as beta=1.2..2.5, is "
              "allowed too.", repeats=True),
        _term("cdf", Value.TEXT, Kind.IN_UNITS | Kind.FIT, "Formula of the CDF",
              "Your own CDF, in x and the shapes, such as '1 - exp(-x^b)'."),
        _term("scipy", Value.WORD, Kind.IN_UNITS | Kind.FIT, "Name in scipy.stats",
              "A continuous family of scipy.stats, such as fisk."),
        _term("model", Value.CHOICE, Kind.TEST, "Distribution of the failure count",
              "The distribution of the number of failures.",
              choices=("binomial", "poisson"), default="binomial"),
    ],
    "Requirement": [
        _term("life", Value.WORD, Kind.TEST, "Kind of life",
              "Which life is meant, such as mean, median or B10. The characteristic life is "
              "called scale.", default="mean"),
        _term("specified", Value.TIME, Kind.TEST, "Specified life",
              "The life that the lot must be shown to have."),
        _term("reliability", Value.SHARE, _NOT_STANDARD, "Reliability",
              "The reliability that is required, such as 95%. It is the fraction of units that "
              "survive to the age, or pass the test.",
              notes={"oc": "With a distribution, it sets each lot's reliable life (else 0.9)."}),
        _term("hazard_rate", Value.POSITIVE, _DESIGNED | Kind.VERDICT, "Maximum hazard rate",
              "The maximum hazard rate that is allowed at the age."),
        _term("age", Value.TIME, _NOT_STANDARD, "Age or mission time",
              "The mission time that the reliability applies to. It serves for a hazard rate too.",
              notes={"oc": "With a distribution, it is the test time unless given."}),
        _term("prior", Value.NUMBERS, _RELIABILITY_SHOWN, "Or a beta prior",
              "A beta prior on the reliability, as A,B, for a Bayesian success run."),
        _term("prior_range", Value.NUMBERS, _RELIABILITY_SHOWN,
              "Lowest, likeliest and highest reliability",
              "The prior as the lowest, likeliest and highest reliability: 0.8,0.9,0.97."),
        _term("confidence", Value.SHARE, Kind.UNIT_PLAN | Kind.TIME_PLAN | Kind.VERDICT | Kind.FIT,
              "Confidence", "The confidence level, such as 0.9 or 90%. The consumer's risk is "
              "one minus this.", default=0.95),
    ],
    "Plan": [
        Option("plan", Value.FILE, Kind.CURVE | Kind.VERDICT, "Plan",
               "A saved plan, or the test plan's PDF or HTML."),
        _term("test_time", Value.TIME, Kind.TEST, "Test time",
              "How long each unit is tested, such as 500h.", aliases=("-t",)),
        _term("time_unit", Value.UNIT, Kind.TEST, "Unit of time",
              "The unit of the plan's times, such as hours, days or cycles. A time may also be "
              "typed with its own, as in 500h or 2y.",
              notes={"decide": "A record in another unit is converted."}),
        Option("n", Value.PLAN_NUMBER, _NOT_STANDARD, "Number of units",
               "The number of units on test.", aliases=("-n",),
               notes={"plan": "Give it in place of the test time, to find how long they must run.",
                      "decide": "With a sequential plan, it is the number tested so far."}),
        Option("c", Value.PLAN_NUMBER, _NOT_STANDARD, "Failures allowed",
               "The most failures allowed (the acceptance number).", aliases=("--c",),
               notes={"plan": "Leave it out to compare the plans for several numbers."}),
        Option("extensions", Value.PLAN_NUMBER, _DESIGNED, "Extensions after failures",
               "How many times the test may go on after a failure. The steps are "
               "designed so that the whole procedure keeps the confidence."),
        _term("good_life", Value.TIME, _DESIGNED, "Life of a good lot",
              "The life of a lot that should pass. It is rejected with at most the "
              "producer's risk."),
        _term("good_reliability", Value.SHARE, _DESIGNED, "Reliability of a good lot",
              "The reliability of a lot that should pass.", idle=_STANDARD_FIXES_IT),
        _term("good_hazard_rate", Value.POSITIVE, _DESIGNED, "Hazard rate of a good lot",
              "The hazard rate of a lot that should pass.", idle=_STANDARD_FIXES_IT),
        _term("producer_risk", Value.SHARE, Kind.UNIT_PLAN | Kind.TIME_PLAN | Kind.CURVE,
              "Producer's risk", "The greatest probability of rejecting a good lot (alpha).",
              default=0.05, idle=_STANDARD_FIXES_IT),
    ],
    "Testing the fit": [
        Option("goodness_of_fit", Value.SWITCH, Kind.FIT, "Test the goodness of fit",
               "Give each fit a p-value, from a parametric bootstrap of the Kolmogorov-Smirnov "
               "distance. It takes a second or more for each distribution."),
    ],
    "Counts, in place of a record": [
        Option("failures", Value.COUNTS, Kind.VERDICT, "Failures",
               "The number of failures, if every unit ran the whole test. For a test in stages, "
               "give each stage's number, such as 1,0."),
        Option("failure_times", Value.TIMES, Kind.TIME_VERDICT, "Total time at each failure",
               "The total time on test at each failure, such as 120,2300."),
        Option("ended_by", Value.CHOICE, Kind.TIME_VERDICT, "An MTBF test ended by",
               "Whether the test stopped at a set time or at a failure.",
               choices=("time", "failure"), default="time"),
    ],
    "What to show": [
        Option("true_life", Value.TIME, Kind.CURVE, "True life",
               "Show a lot with this true life or MTBF.", repeats=True),
        Option("p", Value.SHARE, Kind.UNIT_CURVE, "Fraction failing",
               "Show a lot in which this fraction fails the test.", repeats=True),
    ],
    "MTBF or failure rate, in total time": [
        _term("mtbf", Value.TIME, Kind.IN_TIME, "MTBF",
              "The MTBF that the product must be shown to have. This is the lower test MTBF."),
        _term("failure_rate", Value.RATE, Kind.IN_TIME, "Maximum failure rate",
              "The maximum failure rate, as 100FIT or per hour. If a unit of time is named, a "
              "plain number is per that unit."),
        _term("good_mtbf", Value.TIME, Kind.TIME_PLAN, "MTBF of a good product",
              "The upper test MTBF: that of a product that should pass. Its ratio to the required "
              "MTBF is the discrimination ratio."),
        _term("good_failure_rate", Value.RATE, Kind.TIME_PLAN, "Failure rate of a good product",
              "The failure rate of a product that should pass."),
        Option("most_time", Value.TIME, Kind.TIME_PLAN, "Longest total time",
               "Truncate the sequential test at this total time; for a Weibull life, at this time "
               "for each of the n units. Default: 1.5 times the fixed plan's total."),
        Option("total_time", Value.TIME, _GIVEN_TIME, "Total time",
               "The time on test, added up over all units.",
               notes={"decide": "Beside a saved plan, it is the time run so far."}),
        Option("accept_times", Value.TIMES, _GIVEN_TIME, "Accept times",
               "A sequential plan's total time to accept with 0, 1, 2… failures; - for none."),
        Option("reject_times", Value.TIMES, _GIVEN_TIME, "Reject times",
               "The total time by which each of those failures rejects the lot; - for none."),
    ],
    "Accelerated test (test times are then times in the chamber)": [
        _term("acceleration", Value.POSITIVE, Kind.TEST, "Acceleration factor",
              "The acceleration factor of the test, if you know it. It multiplies the factors of "
              "any stress models that are given too."),
        _term("activation_energy", Value.POSITIVE, Kind.TEST, "Activation energy (eV)",
              "The activation energy of the Arrhenius model, in eV, such as 0.7."),
        _term("use_temperature", Value.PROFILE, Kind.TEST, "Temperature in use",
              "The temperature in use, such as 55C, 131F or 328.15K. A mission profile is written "
              "as 110C:20%,90C:80%."),
        _term("test_temperature", Value.TEMPERATURE, Kind.TEST, "Temperature in the test",
              "The temperature during the test, such as 125C."),
        _term("stress", Value.STRESS, Kind.TEST, "Other stresses",
              "An inverse power law, as use=76,test=205,exponent=4; or an exponential law, as "
              "use=3.3,test=3.6,rate=4 or use=55,test=105,doubles_every=10.", repeats=True),
    ],
    "Other schemes": [
        Option("scheme", Value.WORD, Kind.TEST, "Scheme",
               "The sampling scheme, such as double or sequential. The schemes are "
               f"{', '.join(schemes.NAMES)}. For a Weibull life, total_time and sequential_time "
               "count every unit's time.", default="single"),
        Option("compare", Value.SWITCH, _DESIGNED, "Compare",
               "Design one plan of each scheme, and set them side by side."),
        Option("n1", Value.PLAN_NUMBER, _GIVEN_UNITS, "First sample",
               "The units in a double plan's first sample."),
        Option("n2", Value.PLAN_NUMBER, _GIVEN_UNITS, "Second sample",
               "The units in a double plan's second sample."),
        Option("c1", Value.PLAN_NUMBER, _BY_RISKS, "First acceptance number",
               "Accept at once on at most this many failures."),
        Option("c2", Value.PLAN_NUMBER, _BY_RISKS, "Second acceptance number",
               "Reject on more than this many failures."),
        Option("i", Value.PLAN_NUMBER, _BY_RISKS, "Earlier lots that count",
               "How many earlier lots a chain or dependent-state plan looks back on.",
               aliases=("--i",)),
        Option("submissions", Value.PLAN_NUMBER, _BY_RISKS, "Submissions",
               "How many times a lot may be submitted, the first included."),
        Option("history", Value.COUNTS, Kind.UNIT_VERDICT | Kind.STANDARD_PLAN,
               "Failures of earlier lots",
               "The failures of earlier lots, oldest first, such as 0,0,1. For MIL-STD-105 they "
               "begin on normal inspection, and the switching rules are applied.",
               idle=_NO_STANDARD),
        Option("in_order", Value.SWITCH, Kind.UNIT_VERDICT, "Rows are in the order of testing",
               "The record's rows are in the order of testing, so they fill the stages in turn."),
        Option("groups", Value.PLAN_NUMBER, _GIVEN_UNITS, "Testers",
               "The number of testers in a group plan."),
        Option("group_size", Value.PLAN_NUMBER, _BY_RISKS, "Units in a tester, or a stage",
               "The units that one tester holds, or that one sequential stage tests.",
               notes={"plan": "The samples of other schemes then fill whole testers."}),
        Option("lot_size", Value.PLAN_NUMBER, Kind.IN_UNITS, "Units in the lot",
               "The number of units in the lot."),
        Option("most_units", Value.PLAN_NUMBER, Kind.UNIT_PLAN, "Truncate after this many units",
               "Truncate the sequential test after this many units. Default: 1.5 times the single "
               "plan."),
        Option("sizes", Value.STAGE_NUMBERS, _GIVEN_UNITS, "Stage sizes",
               "The units at each stage of a multiple plan."),
        Option("accept", Value.STAGE_NUMBERS, _GIVEN_UNITS, "Acceptance numbers",
               "The acceptance number at each stage. Give -1 where the lot cannot be accepted."),
        Option("reject", Value.STAGE_NUMBERS, _GIVEN_UNITS, "Rejection numbers",
               "The rejection number at each stage."),
    ],
    "Reading the file": [
        Option("data", Value.FILE, Kind.VERDICT | Kind.FIT, "Record",
               "The record, as xlsx, CSV, plain text or Parquet."),
        _reading("failed", Value.ARRAY, Kind.TEST_RECORD | Kind.FIT, "Failed",
                 "With an array of times, which of them were failures."),
        _reading("censored", Value.ARRAY, Kind.TEST_RECORD | Kind.FIT, "Censored",
                 "With an array of times, which of them were not failures."),
        _reading("layout", Value.CHOICE, Kind.RECORD, "What each row holds",
                 "What a row is: a unit, a sample with its failures, an operating time with its "
                 "failures, a reading of one system's clock, or a reading of the total time.",
                 choices=("units", "lots", "exposure", "events", "running_total")),
        _reading("column", Value.TEXT, Kind.RECORD, "Roles of columns",
                 "A column's role, as ROLE=HEADING. Roles include id, tested, failures, result, "
                 "temperature, and units of time such as minutes.", repeats=True),
        _reading("time_column", Value.COLUMN, Kind.RECORD, "time",
                 "The column of times, by heading or number. Give all if every cell is a time."),
        _reading("status_column", Value.COLUMN, Kind.RECORD, "status",
                 "The column that says which units failed, or none."),
        _reading("count_column", Value.COLUMN, Kind.RECORD, "count",
                 "The column that counts each row's units, or none."),
        _reading("lower_column", Value.COLUMN, Kind.RECORD, "start of interval",
                 "The column of the last inspection that a unit passed."),
        _reading("upper_column", Value.COLUMN, Kind.RECORD, "end of interval",
                 "The column of the inspection that found it failed."),
        _reading("start_column", Value.COLUMN, Kind.RECORD, "start date or clock",
                 "The column of the date or clock reading at which a unit started."),
        _reading("entry_column", Value.COLUMN, Kind.RECORD, "age at entry",
                 "The column of a unit's age when observation began."),
        _reading("ignore_column", Value.COLUMN, Kind.RECORD, "nothing: leave it out",
                 "A column that has no bearing on the answer.", repeats=True),
        _reading("by", Value.COLUMN, Kind.OLD_DATA | Kind.FIT, "group",
                 "Fit one shape to all groups in this column, and a scale to each.", repeats=True),
        _reading("stage_column", Value.COLUMN, Kind.OLD_DATA | Kind.TEST_RECORD, "stage",
                 "The column of stages (1, 2…), if it is not headed stage."),
        _reading("tester_column", Value.COLUMN, Kind.OLD_DATA | Kind.TEST_RECORD, "tester",
                 "The column of testers, if it is not headed tester."),
        _reading("failed_value", Value.TEXT, Kind.RECORD, "Values that mean a failure",
                 "A status or failure mode that means a failure.", repeats=True),
        _reading("where", Value.TEXT, Kind.RECORD, "Only the rows where",
                 "Keep only the rows in which COLUMN=VALUE.", repeats=True),
        _reading("until", Value.TEXT, Kind.RECORD, "Units with no end date ran until",
                 "The date up to which units with no end date ran, such as 2026-06-30."),
        _reading("date_order", Value.WORD, Kind.RECORD, "Order in dates",
                 "The order of day, month and year.", choices=("dmy", "mdy", "ymd")),
        _reading("decimal", Value.WORD, Kind.RECORD, "Decimal mark",
                 "The decimal mark.", choices=("point", "comma")),
        _reading("delimiter", Value.WORD, Kind.RECORD, "Cells are separated by",
                 "What separates the cells.",
                 choices=("comma", "semicolon", "tab", "space", "none")),
        _reading("sheet", Value.WORD, Kind.RECORD, "The workbook's sheet",
                 "The name of the workbook's sheet to read."),
    ],
    "MIL-STD-105 (with --lot-size)": [
        Option("acceptable_life", Value.TIME, Kind.STANDARD_PLAN, "Acceptable life",
               "The life of an acceptable lot, which sets the AQL."),
        Option("aql", Value.PERCENT, _BY_THE_STANDARD, "AQL (%)",
               "The acceptable quality level, in percent nonconforming, from 0.01 to 10. It needs "
               "no distribution."),
        Option("level", Value.WORD, _BY_THE_STANDARD, "Inspection level",
               "The inspection level: I, II, III, or S-1 to S-4.", default="II", idle=_NO_STANDARD),
        Option("inspection", Value.WORD, _BY_THE_STANDARD, "Inspection",
               "The inspection: normal, tightened or reduced.",
               default="normal", idle=_NO_STANDARD),
    ],
}
# fmt: on

REPEATS = "May be repeated."
OPTIONS = {each.name: each for panel in PANELS.values() for each in panel}


def options_of(command: str) -> list[Option]:
    return [each for each in OPTIONS.values() if each.allowed & COMMANDS[command]]


def explained(option: Option, command: str) -> str:
    """Its help in full. A plan's confidence has no default: it must be asked for."""
    sentences = [option.help, *([option.notes[command]] if command in option.notes else [])]
    if option.choices:
        sentences.append(f"One of: {', '.join(option.choices)}.")
    if option.default is not None and (option.name, command) != ("confidence", "plan"):
        sentences.append(f"Default: {option.default}.")
    return " ".join([*sentences, REPEATS] if option.repeats else sentences)

"""The limits of the kernels, and the codes for a cell that has no answer."""

MAX_N = 10**12
MAX_C = 10_000

STATUSES = ("ok", "n_too_large", "c_too_large", "no_plan", "no_mean", "out_of_range")
OK, N_TOO_LARGE, C_TOO_LARGE, NO_PLAN, NO_MEAN, OUT_OF_RANGE = range(len(STATUSES))

# Too close to call in double precision. Settled in ball arithmetic before anyone sees it.
UNSURE = 255

REASONS = {
    "n_too_large": "more units would be needed than the limit allows",
    "c_too_large": "the acceptance number would pass its limit",
    "no_plan": "no plan within the search's bounds meets the risks",
    "no_mean": "the distribution has no finite mean at this shape",
    "out_of_range": "a value cannot be resolved in double precision",
}

"""Records typed on one line, with | between their rows."""

import io

import lotlife

MTBF = {"mtbf": 1000, "confidence": 0.9}


def file(text):
    return io.StringIO(text.replace("|", "\n"))


def decide(text, **options):
    return lotlife.decide(file(text), **options)


def rows(pattern, count):
    return "|".join(pattern.format(k + 1) for k in range(count))

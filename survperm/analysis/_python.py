"""The Python that repeats an analysis."""

from survperm.analysis._findings import Findings
from survperm.core import Message


def python_code(findings: Findings, path: str | None) -> str:
    """Users' text enters only through repr, so it cannot become code. No path means NHANES."""
    request = findings.request
    reading = [repr(path) if path else "nhanes_path()"]
    options, warning = request.reader_options(), findings.result.warning
    if isinstance(warning, Message) and warning.kind == "replicate weights":  # so that it warns too
        options["columns"] = dict.fromkeys(warning.facts["columns"], "weight") | options["columns"]
    for name, value in options.items():
        if isinstance(value, dict):
            items = "".join(f"        {key!r}: {item!r},\n" for key, item in value.items())
            reading.append(f"{name}={{\n{items}    }}")
        else:
            reading.append(f"{name}={value!r}")
    testing = ["survey.data", *(f"{name}={value!r}" for name, value in findings.arguments.items())]
    if request.where:
        testing.append("subset=survey.subset")
    return "\n".join(
        [
            "import survperm",
            f"from survperm.io import {'' if path else 'nhanes_path, '}read_survey",
            "",
            "survey = read_survey(",
            *(f"    {argument}," for argument in reading),
            ")",
            f"result = survperm.{'compare' if request.compares else 'permutation_test'}(",
            *(f"    {argument}," for argument in testing),
            ")",
            "print(result)",
            *(["print(result.confidence_interval())"] if findings.interval else []),
            *(['print(*survey.meaning, sep="\\n")'] if findings.meaning else []),
        ]
    )

"""An experiment's summary as a LaTeX table."""

from collections.abc import Iterable

from nqea.experiments.judge import words
from nqea.experiments.judge.results import ResultTables

_COLUMNS = ["Configuration", "Mean gap", "95 % interval", "Median", "Success", "Evaluations"]
_SIGNS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ≤≥"
_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega le ge"
)
_SPELLED = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    # Its default fonts lack these, which a sweep's or a researcher's names may hold.
    | {"<": "$<$", ">": "$>$", "|": "$|$", "→": r"$\to$", "−": "$-$"}
    | {sign: f"$\\{name}$" for sign, name in zip(_SIGNS, _NAMES.split(), strict=True)}
)


def summary_as_latex(results: ResultTables) -> str:
    """Its caption says what the figures rest on."""
    rows = words.summary_table(results)[_COLUMNS].itertuples(index=False)
    lines = [
        r"% This needs \usepackage{booktabs}.",
        r"\begin{table}",
        r"\centering\small\setlength{\tabcolsep}{4pt}",
        rf"\caption{{{_text(words.scope(results))}. Success is the share of runs with no gap.}}",
        rf"\begin{{tabular}}{{p{{0.26\linewidth}}{'r' * (len(_COLUMNS) - 1)}}}",
        *(r"\toprule", _row(_COLUMNS), r"\midrule", *map(_row, rows), r"\bottomrule"),
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _row(cells: Iterable[str]) -> str:
    """A long name wraps, so that the table is no wider than the text."""
    return r"\raggedright " + " & ".join(map(_text, cells)) + r" \\"


def _text(text: str) -> str:
    return " ".join(text.split()).translate(_SPELLED)

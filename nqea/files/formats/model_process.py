"""A script that reads an LP or MPS model from standard input, and writes its arrays.

It imports nothing of ours, so that it starts at once. See ``model.py``.
"""

import sys
from pathlib import Path

import highspy
import numpy as np


def main(path: Path) -> None:
    path.write_bytes(sys.stdin.buffer.read())
    highs, log = highspy.Highs(), []
    highs.cbLogging.subscribe(lambda event: log.append(event.message))
    highs.setOptionValue("log_to_console", False)
    highs.setOptionValue("small_matrix_value", 1e-12)  # the least that it allows
    for limit in ("large_matrix_value", "infinite_cost", "infinite_bound"):
        highs.setOptionValue(limit, np.inf)
    failed = highs.readModel(str(path)) == highspy.HighsStatus.kError
    model = highs.getModel()
    lp, pairs = model.lp_, model.hessian_
    np.savez(
        sys.stdout.buffer,
        log="".join(log[:200]) + "ERROR: it cannot be read" * failed,
        names=["\n".join(lp.col_names_), "\n".join(lp.row_names_)],
        objective=[lp.sense_ == highspy.ObjSense.kMaximize, lp.offset_],
        columns=np.array([lp.col_cost_, lp.col_lower_, lp.col_upper_]),
        kinds=list(map(int, lp.integrality_)) or [0] * lp.num_col_,
        rows=[lp.row_lower_, lp.row_upper_],
        **{
            f"rows_{part}": getattr(lp.a_matrix_, f"{part}_")
            for part in ("value", "index", "start")
        },
        **{f"pairs_{part}": getattr(pairs, f"{part}_") for part in ("value", "index", "start")},
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))

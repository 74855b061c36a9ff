"""A script that reads an LP or MPS model from standard input, and writes its arrays.

It imports nothing of ours, so that it starts at once. See ``model.py``.
"""

import os
import re
import sys
from pathlib import Path

import numpy as np


def main(path: Path) -> None:
    # HiGHS may print a banner, so the arrays get the stream to themselves.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    import highspy

    path.write_bytes(sys.stdin.buffer.read())
    highs, log = highspy.Highs(), []
    highs.cbLogging.subscribe(lambda event: log.append(event.message))
    highs.setOptionValue("log_to_console", False)
    highs.setOptionValue("small_matrix_value", 1e-12)  # the least that it allows
    for limit in ("large_matrix_value", "infinite_cost", "infinite_bound"):
        highs.setOptionValue(limit, np.inf)
    failed = highs.readModel(str(path)) == highspy.HighsStatus.kError
    # Any other warning is about something that HiGHS has dropped or changed.
    messages = re.split("(?=ERROR|WARNING)", "".join(log))[1:]
    faults = [each for each in messages if not re.match("(?s)WARNING.*are summed", each)]
    model = highs.getModel()
    lp, pairs = model.lp_, model.hessian_
    np.savez(
        output,
        log="".join(faults[:5]) + "ERROR: it cannot be read" * failed,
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
    output.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))

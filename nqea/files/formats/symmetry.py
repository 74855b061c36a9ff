"""What a pair earns where a file gives it twice, and the sentence that says so."""

import numpy as np
from scipy import sparse

from nqea.errors import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import InstanceDraft
from nqea.files.formats.matrix import counted_once, counted_twice, pair_example
from nqea.instances.units import NOISE


def count_pairs(draft: InstanceDraft, choices: Choices) -> None:
    """Obey ``symmetric``. A draft that has its convention already needs no look without it."""
    if draft.convention and choices.symmetric is None:
        return
    draft.notes = [note for note in draft.notes if note != draft.convention]
    matrix, names = sparse.csr_array(draft.profits), draft.item_names
    matrix.sort_indices()
    matrix.eliminate_zeros()
    draft.profits, rule = matrix, choices.symmetric or draft.symmetric
    mirror = None if _is_upper(matrix) else matrix.T.tocsr()
    uneven = None if mirror is None else _first_difference(matrix, mirror)
    twice = None if mirror is None else pair_example(matrix.minimum(mirror) if uneven else matrix)
    if twice is None:
        draft.convention = counted_once(matrix, names)
        if pair_example(matrix) is None:
            draft.notes.append(draft.convention)
        elif choices.symmetric == "sum":
            draft.notes.append("The file gives no pair twice, so there is nothing to sum.")
        return
    if not uneven:
        choices.found["symmetric"] = rule or "sum"
    if rule != "once":
        draft.convention = counted_twice(matrix, twice, names)
    elif uneven:
        one, other = (names[item] if names else item for item in uneven)
        raise InstanceError(
            f"Pairs can be counted once only if they are symmetric, but {one} with {other} is "
            f"{matrix[uneven]:.15g} and the reverse is {matrix[uneven[::-1]]:.15g}."
        )
    else:
        draft.profits = sparse.triu(matrix, format="csr")
        draft.convention = counted_once(draft.profits, names, "given twice but counted once")
    if uneven or choices.symmetric is None:
        draft.notes.append(
            f"The pair profits are {'not ' * bool(uneven)}symmetric. {draft.convention}"
        )


def _is_upper(matrix: sparse.csr_array) -> bool:
    filled = np.flatnonzero(np.diff(matrix.indptr))
    return bool((matrix.indices[matrix.indptr[filled]] >= filled).all())


def _first_difference(matrix: sparse.csr_array, mirror: sparse.csr_array) -> tuple[int, int] | None:
    if not (matrix != mirror).nnz:
        return None
    noise = NOISE * matrix.data.max() if matrix.dtype.kind == "f" else 0
    return pair_example(abs(matrix - mirror) > noise)

"""What a pair earns where a file gives it twice or as a total, and the sentences that say so."""

import numpy as np
from scipy import sparse

from nqea.errors import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError, InstanceDraft
from nqea.files.formats.matrix import counted_once, counted_twice, pair_example
from nqea.files.reading import sum_in_words
from nqea.instances.units import NOISE, array_from_units, to_units


def count_pairs(draft: InstanceDraft, choices: Choices) -> None:
    """Obey ``symmetric`` and ``pair_value``. A draft with a convention needs no look without."""
    if draft.convention and choices.symmetric is None and choices.pair_value is None:
        return
    given = draft.profits
    _count_cells(draft, choices)
    if (pair := pair_example(draft.profits)) is None:
        return
    _work_out(draft, sparse.csr_array(given), sorted(pair), choices)
    if choices.pair_value == "total":
        _take_off_own_profits(draft)
    elif choices.may_be_totals and not (choices.pair_value or choices.pairs_are_profits):
        problem = (
            f"{choices.may_be_totals}, so each number may be the total of two items, or a bonus "
            "on top of their own profits. Say which."
        )
        raise ChoiceError(problem, "pair_value")


def _work_out(
    draft: InstanceDraft, given: sparse.csr_array, pair: list[int], choices: Choices
) -> None:
    """Give the reading one pair's sum under each meaning that its number may have."""
    (i, j), sums = pair, choices.reading.sums
    own = [given[i, i].item(), given[j, j].item()]
    cells = [cell.item() for cell in (given[i, j], given[j, i]) if cell]

    def worked(*more: float) -> str:
        weights = np.asarray(draft.weights)[pair].tolist()
        return sum_in_words(pair, draft.item_names, weights, [*own, *more])

    if "symmetric" in choices.found and choices.pair_value != "total":
        sums["symmetric"] = {"sum": worked(*cells), "once": worked(cells[0])}
    counted = cells[:1] if choices.found.get("symmetric") == "once" else cells
    choices.found["pair_value"] = choices.pair_value or "bonus"
    sums["pair_value"] = {"bonus": worked(*counted)}
    if cells[0] >= sum(own) * (1 - NOISE):
        sums["pair_value"]["total"] = worked(round(cells[0] - sum(own), 12))


def _take_off_own_profits(draft: InstanceDraft) -> None:
    cells = sparse.coo_array(draft.profits)
    units, decimals = to_units(cells.data, "profits")  # so that no digit is lost
    own, paired = np.zeros(cells.shape[0], np.int64), cells.row != cells.col
    own[cells.row[~paired]] = units[~paired]
    bonuses = units - paired * (own[cells.row] + own[cells.col])
    for at in np.flatnonzero(bonuses < 0)[:1]:
        names = draft.item_names or range(own.size)
        raise InstanceError(
            f"The total of {names[cells.row[at]]} and {names[cells.col[at]]}, "
            f"{cells.data[at]:.15g}, is less than their own profits. A penalty makes another "
            "problem: here a pair can only add to the profit."
        )
    draft.profits = sparse.csr_array(
        (array_from_units(bonuses, decimals), cells.coords), cells.shape
    )
    draft.notes = [note for note in draft.notes if draft.convention not in note]
    draft.convention = "Each pair's number is its total, with the two items' own profits in it."


def _count_cells(draft: InstanceDraft, choices: Choices) -> None:
    draft.notes = [note for note in draft.notes if note != draft.convention]
    matrix, names = sparse.csr_array(draft.profits), draft.item_names
    matrix.sort_indices()
    matrix.eliminate_zeros()
    draft.profits, rule = matrix, choices.symmetric or draft.symmetric
    rule = "once" if choices.pair_value == "total" else rule  # a total cannot be earned twice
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

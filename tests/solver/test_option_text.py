import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nqea
from nqea.solver.cues import Cue, advance_with, parse_cues
from nqea.solver.option_text import parse, spell
from nqea.solver.options import OPTIONS

SHARE = st.floats(0, 1)
VALUES = st.one_of(
    st.tuples(st.just("learning_rate"), st.floats(0, math.pi / 2)),
    st.tuples(st.just("no1_share"), st.tuples(*[SHARE] * 5) | SHARE.map(lambda s: (s,) * 5)),
    st.tuples(st.just("seed"), st.integers(0, 2**53 - 1)),
    st.tuples(st.just("target"), st.integers(0, 2**60) | st.floats(0, 1e15)),
    st.tuples(st.just("refill"), st.booleans()),
)


@given(VALUES)
def test_text_round_trips_exactly(named):
    option, value = OPTIONS[named[0]], named[1]
    assert parse(option, spell(option, value)) == value


def test_angles_are_spelled_in_multiples_of_pi():
    option = OPTIONS["learning_rate"]
    assert spell(option, 0.001 * math.pi) == "0.001pi"
    assert parse(option, " 0.02π") == parse(option, "0.02*PI") == 0.02 * math.pi


@pytest.mark.parametrize("text", ["", "5", "x:trials=1", "5:trials=0", "5:seed=1", "-1:trials=2"])
def test_a_bad_cue_is_refused(text):
    with pytest.raises(nqea.OptionError):
        parse_cues([text])


@given(st.lists(st.integers(0, 15), max_size=5))
def test_cues_repeat_changes_made_by_hand_however_the_run_is_chunked(chunks):
    instance = nqea.generate(30)
    by_hand, cued = (nqea.Run(instance, iterations=20) for _ in range(2))
    script = [Cue(0, "trials", 2), Cue(7, "no1_share", (0.0,) * 5), Cue(20, "iterations", 30)]
    for cue in script:
        by_hand.advance(cue.iteration - by_hand.iteration)
        by_hand.change(**{cue.option: cue.value})
    by_hand.advance(None)
    cues = parse_cues(map(str, reversed(script)))
    for chunk in [*chunks, None]:
        advance_with(cued, cues, chunk)
    assert cued.result().changes == by_hand.result().changes
    assert cued.result().history.equals(by_hand.result().history)

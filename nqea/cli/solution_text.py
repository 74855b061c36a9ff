"""What ``nqea solve`` prints."""

import json
import re
from typing import Any

from nqea.baselines.greedy import RULES, greedy_solutions
from nqea.exact.prove import Proof
from nqea.exact.reference import BEST_SEEN, reference_of
from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.running.algorithms import ALGORITHMS, NQEA
from nqea.solver.options import PRESET_WORDS
from nqea.solver.result import STOPS, Result
from nqea.teaching.conclusion import greedy_note
from nqea.words import amount, percent

Facts = dict[str, Any]
_CORRECTIONS = "If that is wrong, use --columns, --rows, --capacity or --pair-value, or the app."
_ARGUMENT = re.compile(r"(?<=^With )(symmetric|pair_value)=")


def run_facts(result: Result) -> Facts:
    return _facts(result.instance, result) | {
        "algorithm": result.algorithm,
        "iterations": result.iterations,
        "evaluations": result.evaluations,
        "seconds": result.seconds,
        "stop_reason": result.stop_reason,
        "settings": vars(result.settings),
        "greedy_note": greedy_note(result),
    }


def proof_facts(instance: Instance, proof: Proof) -> Facts:
    proven = {"bound": proof.bound, "proven": proof.proven, "seconds": proof.seconds}
    return _facts(instance, proof, proof) | proven


def as_json(facts: Facts) -> str:
    return json.dumps(facts)


def as_text(facts: Facts) -> str:
    def beside(value: float) -> str:
        lead = f" ({percent(100 * (facts['profit'] / value - 1), sign='+')})" if value else ""
        return amount(value) + lead

    lines = {
        "Instance": f"{facts['instance']} ({facts['items']:,} items)",
        "Profit": amount(facts["profit"]),
        "Weight": f"{amount(facts['weight'])} of {amount(facts['capacity'])}",
    }
    lines |= {f"Against {rule} greedy": beside(facts["greedy"][rule]) for rule in RULES}
    if facts["reference_kind"] != BEST_SEEN and not facts.get("proven"):
        lines["Against reference"] = f"{beside(facts['reference'])}, {facts['reference_kind']}"
    if "proven" not in facts:
        reason = STOPS.get(facts["stop_reason"], "it was paused")
        lines["Stopped"] = f"at iteration {facts['iterations']:,}: {reason}"
    elif facts["proven"]:
        lines["Optimum"] = "proven"
    else:
        lines["Against upper bound"] = f"{beside(facts['bound'])}; not proven in the time"
    if facts.get("algorithm", NQEA) != NQEA:
        lines["Algorithm"] = ALGORITHMS[facts["algorithm"]].label
    elif "settings" in facts:
        preset = facts["settings"]["preset"]
        lines["Preset"] = f"{preset} ({PRESET_WORDS[preset].label})"
    lines["Search time"] = f"{facts['seconds']:.3g} s"
    chosen = facts.get("selected_names") or facts["selected"]
    lines[f"Selected ({len(chosen):,})"] = ", ".join(map(str, chosen))
    rows = list(lines.items())
    rows += [
        ("" if at else "The file was read as", text) for at, text in enumerate(facts["reading"])
    ]
    rows += [("", _CORRECTIONS)] * bool(facts["reading"])
    rows += [("Left out of the problem", each) for each in facts["left_out"]]
    table = "\n".join(f"{label:<24} {text}" for label, text in rows)
    return f"{table}\n\n{facts['greedy_note']}" if facts.get("greedy_note") else table


def _as_a_flag(argument: re.Match[str]) -> str:
    return f"--{argument[1].replace('_', '-')} "


def _facts(instance: Instance, solution: Solution, proof: Proof | None = None) -> Facts:
    baselines = {rule: each.profit for rule, each in greedy_solutions(instance).items()}
    reference = reference_of(instance, max(solution.profit, *baselines.values()), proof)
    facts = {
        "instance": instance.name,
        "items": instance.size,
        "profit": solution.profit,
        "weight": solution.weight,
        "capacity": instance.capacity,
        "selected": solution.selected,
        "best_known": None if reference.note else instance.best_known,
        "reference": reference.profit,
        "reference_kind": reference.kind,
        "notes": [reference.note] if reference.note else [],
        "reading": [_ARGUMENT.sub(_as_a_flag, text) for text in instance.reading],
        "left_out": list(instance.left_out),
        "greedy": baselines,
    }
    if instance.item_names:
        facts["selected_names"] = [instance.item_names[item] for item in solution.selected]
    return facts

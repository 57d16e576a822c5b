"""Tells the user of a stepper what would otherwise pass in silence."""

import difflib
import dis
import inspect
import math
from functools import lru_cache
from types import CodeType

from ._jobs import warn_of_input
from ._setters import SETTERS

# In steps: the first gap between checks, which doubles up to the second. A check costs as much as
# some tens of steps. After a change of the model, the next is at most the third away.
FIRST_GAP, LONGEST_GAP, CHANGED_GAP = 1, 4096, 64
# In points times leapfrog steps: about an hour. A step costs at least that of so many points.
LONG_WORK, FEWEST_POINTS = 1e12, 100


class Lookout:
    """Says when a stepper should check itself. It rests once a check has failed."""

    def __init__(self) -> None:
        self.due: float = 0  # in steps from now
        self._gap, self._hurry = FIRST_GAP, CHANGED_GAP

    def note_change(self) -> None:
        """A model that changes all the time would else be checked all the time."""
        if self._hurry < self.due < math.inf:
            self.due, self._hurry = self._hurry, min(2 * self._hurry, 4 * CHANGED_GAP)

    def note_check(self, *, passed: bool) -> None:
        self.due = self._gap if passed else math.inf
        self._gap = min(2 * self._gap, LONGEST_GAP)


def warn_of_long_work(points: int, steps: int, cost: float, allowed: float = 0) -> None:
    work = max(points, FEWEST_POINTS) * float(steps) * cost
    if work > max(LONG_WORK, allowed):
        warn_of_input(
            f"this run takes {steps:.2g} steps on {points} points, which is work for some "
            f"{work / LONG_WORK:.2g} hours; check the time, tau and the size of a cell"
        )


def warn_of_lost_setting(name: str) -> None:
    """For a new attribute. One that sounds like no setting may be the user's own."""
    cures = {
        **dict.fromkeys(("tau", "dt", "timestep", "step_size"), "set stepper.tau"),
        **dict.fromkeys(("time", "u0", "v0", "u_t", "state", "phase"), "use stepper.restart"),
        **dict.fromkeys(("h", "dx", "grid", "threads", "shift"), "make a new Stepper"),
        **{setting: f"set stepper.model.{setting}" for setting in SETTERS},
    }
    for meant in difflib.get_close_matches(name.lower(), cures, 1, 0.85):
        warn_of_input(f"a Stepper has no setting {name}, so this has no effect; {cures[meant]}")


@lru_cache(maxsize=256)
def _is_assigned_to(code: CodeType, offset: int) -> bool:
    """Follows the value that this instruction gives, by its depth on the stack, to a store."""
    depth, before = 1, ""
    for step in dis.get_instructions(code):
        if step.offset <= offset:
            continue
        if not before and step.argval == "fill":
            return True
        depth += dis.stack_effect(step.opcode, step.arg)
        if step.opname in ("STORE_SUBSCR", "STORE_SLICE"):
            return depth == -1 or (depth == 0 and before.startswith(("SWAP", "ROT_")))
        if depth < 1 or step.opcode in dis.hasjrel or step.opname.startswith("RETURN"):
            return False
        before = step.opname
    return False


def warn_of_lost_edit(name: str, cure: str) -> None:
    """For a property that gives a copy: `stepper.u[:] = a` is lost, but `u = stepper.u` is fine."""
    frame = inspect.currentframe()
    caller = frame.f_back.f_back if frame and frame.f_back else None
    del frame
    if caller and _is_assigned_to(caller.f_code, caller.f_lasti):
        warn_of_input(f"stepper.{name} is a copy, so this assignment has no effect; {cure}")

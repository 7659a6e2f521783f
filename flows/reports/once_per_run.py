"""The reports of a run are written side by side, and several of them ask the same of it."""

from collections.abc import Callable, Hashable
from functools import wraps
from threading import Lock
from typing import Any, Concatenate, ParamSpec, TypeVar

from flows.store.stored_run import Run

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")


def once_per_run(
    work_out: Callable[Concatenate[Run, _Arguments], _Answer],
) -> Callable[Concatenate[Run, _Arguments], _Answer]:
    """Keep each answer on the `Run` object, so that it is freed with it.

    A thread that asks while another is working the answer out waits for that answer. Callers share
    it, and must not change it.
    """
    lock = Lock()

    @wraps(work_out)
    def remembered(run: Run, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Answer:
        answers: dict[Hashable, Any] = vars(run).setdefault("report_answers", {})
        question = (work_out.__qualname__, args, tuple(kwargs.items()))
        with lock:
            if question not in answers:
                answers[question] = work_out(run, *args, **kwargs)
        answer: _Answer = answers[question]
        return answer

    return remembered

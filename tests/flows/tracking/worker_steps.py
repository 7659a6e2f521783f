"""Steps that misbehave on a Dask worker, which must be able to import them."""

import os
import time

from tests.flows.cli.processes import until


class SlowToArrive:
    """Like a full partition's tables. Each time that it is sent, it leaves a mark."""

    def __init__(self, marks, _):
        self.marks = marks

    def __reduce__(self):
        with self.marks.open("a") as marks:
            marks.write("sent ")
        time.sleep(0.3)
        return str, ("arrived",)


def end_the_other_process(item, tests_pid, has_ended, _):
    if os.getpid() != tests_pid:
        has_ended.touch()
        os._exit(1)
    until(has_ended.exists)
    return item

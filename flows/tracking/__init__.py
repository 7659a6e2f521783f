"""The Prefect side: servers, tasks, artifacts, events, schedules and Dask.

Prefect reads its settings when it is imported, so other modules reach it through this package.
"""

import os

_UNLESS_THE_USER_SAYS = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    # Prefect's 20 s are too few for a new home without compiled bytecode.
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "300",
}

for _name, _value in _UNLESS_THE_USER_SAYS.items():
    os.environ.setdefault(_name, _value)

"""Made-up machines with real motors and couplings, for the example plant and the benchmark.

The loads, sizes and shares here are our own judgement of what is usual. Size nothing by them.
"""

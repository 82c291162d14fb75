"""The cheapest sets of candidate measures that make a house pass (耐震補強).

A plan is a row of counts, one for each candidate. ``measures`` reads the candidates, ``effects`` turns them into
arrays, and ``judge`` tells which rows are good. ``proof`` and ``breeding`` offer rows to the ``ledger``, which has
each confirmed by the ordinary diagnosis of the house that ``applying`` builds.
"""

"""Shows results to people and programs: in the terminal, as Excel reports and as JSON.

`views.py` hands a result to one of those three packages. `sentences` has the words they share.
"""

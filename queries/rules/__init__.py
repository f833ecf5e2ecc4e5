"""When the answer of a saved query is complete. `store/sql/rules.py` says what a rule gives."""

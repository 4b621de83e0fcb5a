"""The options of `plan`, `oc`, `fit` and `decide`, each declared once, in `table.py`."""

"""Edits: pure functions from a plan to a plan.

None refuses or corrects a placement that breaks a rule, and none loses or doubles a box.
"""

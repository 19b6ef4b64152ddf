"""Run the test that a report offers for pasting."""


def run_pasted_test(report, function):
    name = function.__name__ if function.__name__.isidentifier() else "function"
    scope = {name: function}
    exec(report.test, scope)
    scope[f"test_{name}"]()

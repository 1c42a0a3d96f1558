"""Runs one solver on an MPS file: peer.py highs|scip|cp-sat MODEL SECONDS SOLUTION THREADS.

It prints a JSON line when the model is read and for each better cost or bound, and keeps the best values by
column name in SOLUTION, so that a solver killed for overrunning still gets credit for what it had found.
"""

import json
import math
import os
import sys

peer, model_file, seconds, solution_file, threads = sys.argv[1:]
seconds, threads = float(seconds), int(threads)


def say(**message):
    print(json.dumps(message), flush=True)


def say_bound(bound):
    if math.isfinite(bound) and abs(bound) < 1e19:
        say(bound=bound)


def keep(names, values):
    with open(solution_file + ".draft", "w") as file:
        json.dump({name: value for name, value in zip(names, values) if value}, file)
    os.replace(solution_file + ".draft", solution_file)


def highs():
    import highspy

    solver = highspy.Highs()
    for option, value in dict(output_flag=False, threads=threads, parallel="on").items():
        solver.setOptionValue(option, value)
    solver.readModel(model_file)
    solver.setOptionValue("time_limit", seconds)
    names = solver.getLp().col_names_
    proven = -math.inf

    def improved(event):
        keep(names, map(float, event.data_out.mip_solution))
        say(cost=event.data_out.objective_function_value)

    def polled(event):
        nonlocal proven
        if event.data_out.mip_dual_bound > proven:
            proven = event.data_out.mip_dual_bound
            say_bound(proven)

    solver.cbMipImprovingSolution.subscribe(improved)
    solver.cbMipInterrupt.subscribe(polled)
    say(started=f"HiGHS {solver.version()}")
    solver.run()
    say_bound(solver.getInfo().mip_dual_bound)


def scip():
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(model_file)
    model.setParams({"limits/time": seconds, "limits/gap": 1e-4})
    columns = model.getVars()

    def improved(model, _event):
        best = model.getBestSol()
        keep((column.name for column in columns), (best[column] for column in columns))
        say(cost=model.getSolObjVal(best))

    model.attachEventHandlerCallback(improved, [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND])
    say(started=f"SCIP {model.version()}")
    model.optimize()
    say_bound(model.getDualbound())


def cp_sat():
    import ortools
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    model.import_from_mps_file(model_file)
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters(f"num_workers:{threads} relative_gap_limit:1e-4")
    # This interface has no callbacks, so costs over time are read from the log.
    solver.enable_output(True)
    say(started=f"OR-Tools {ortools.__version__}")
    if solver.solve(model) in (model_builder.SolveStatus.OPTIMAL, model_builder.SolveStatus.FEASIBLE):
        columns = model.get_variables()
        keep((column.name for column in columns), (solver.value(column) for column in columns))
        say_bound(solver.best_objective_bound)


{"highs": highs, "scip": scip, "cp-sat": cp_sat}[peer]()

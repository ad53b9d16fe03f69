"""Answers each request on standard input (JSON Lines) with CP-SAT.

The first line of output is CP-SAT's version. Each later one is a result as `myopic solve` writes it, whose
`seconds` is CP-SAT's own time: start-up and building the model are left out, in its favour.
"""

import json
import math
import sys
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple, TypedDict

import ortools
from ortools.sat.python import cp_model

# A kernel.Problem and its parts, as Go's encoding/json writes them. An empty list is null.
Record = dict[str, Any]


class Request(TypedDict):
    Problem: Record
    Seconds: float
    Workers: int
    Goal: str  # deadlines, makespan, lateness or repeat


class Claim(NamedTuple):
    """What a task takes from something that has a capacity."""

    task: int
    amount: int = 1
    chosen: cp_model.IntVar | None = None  # None if the task has no choice


# The options that a task may take, each with the variable that says whether it does.
Choice = dict[int, cp_model.IntVar | None]


class Model:
    """The usual model: a start and an interval for each task, under no-overlap and cumulative constraints."""

    def __init__(self, problem: Record, goal: str) -> None:
        self.model = cp_model.CpModel()
        self.problem = problem
        self.tasks: list[Record] = problem["Tasks"]
        self.busy = [i for i, task in enumerate(self.tasks) if task["Duration"]]
        self.round: int = problem["Cycle"]["Length"] if goal == "repeat" else 0
        self.widths = {width["Task"]: width["Processors"] for width in self.each("Widths")}
        self.latest_finish = [problem["Horizon"] if goal == "lateness" else t["Deadline"] for t in self.tasks]
        self.starts = [self.new_start(i) for i in range(len(self.tasks))]
        self.certain = [self.new_intervals(i, None) for i in range(len(self.tasks))]
        self.processors: dict[int, Choice] = {}
        self.instances: dict[tuple[int, int], Choice] = {}
        self.add_processors()
        self.add_resources()
        self.add_pools()
        self.add_order()
        self.add_start_rules()
        if goal in ("makespan", "lateness"):
            self.minimize(goal)

    def each(self, field: str) -> list[Record]:
        return self.problem[field] or []

    def new_start(self, i: int) -> cp_model.IntVar:
        earliest = self.tasks[i]["Arrival"]
        latest = self.latest_finish[i] - self.tasks[i]["Duration"]
        if earliest > latest:
            self.model.AddBoolOr([])
        return self.model.NewIntVar(earliest, max(earliest, latest), "")

    def finish(self, i: int) -> cp_model.LinearExpr:
        return self.starts[i] + self.tasks[i]["Duration"]

    def new_intervals(self, i: int, chosen: cp_model.IntVar | None) -> list[cp_model.IntervalVar]:
        """Returns a task's interval. In a table that repeats, it returns each run that may touch the first round."""
        task = self.tasks[i]
        starts = [self.starts[i]]
        if self.round:
            rounds = range(task["Arrival"] // self.round, (self.latest_finish[i] - 1) // self.round + 1)
            starts = [self.starts[i] - k * self.round for k in rounds]
        if chosen is None:
            return [self.model.NewFixedSizeIntervalVar(start, task["Duration"], "") for start in starts]
        return [self.model.NewOptionalFixedSizeIntervalVar(start, task["Duration"], chosen, "") for start in starts]

    def choose(self, options: Sequence[int], count: int) -> Choice:
        if len(options) == count:
            return dict.fromkeys(options)
        variables = [self.model.NewBoolVar("") for _ in options]
        self.model.Add(cp_model.LinearExpr.Sum(variables) == count)
        return dict(zip(options, variables, strict=True))

    def limit(self, claims: list[Claim], capacity: int) -> None:
        intervals, amounts = [], []
        for task, amount, chosen in claims:
            runs = self.certain[task] if chosen is None else self.new_intervals(task, chosen)
            intervals += runs
            amounts += [amount] * len(runs)
        if all(amount == capacity for amount in amounts):
            self.model.AddNoOverlap(intervals)
        elif sum(amounts) > capacity:
            self.model.AddCumulative(intervals, amounts, capacity)

    def add_processors(self) -> None:
        count = len(self.problem["Processors"])
        if any(len(self.tasks[i]["Processors"] or []) != 1 or i in self.widths for i in self.busy):
            self.limit([Claim(i, self.widths.get(i, 1)) for i in self.busy], count)
        # On a line, identical processors can be handed out afterwards. On a circle they cannot.
        if not self.round and not any(self.tasks[i]["Processors"] for i in self.busy):
            return
        claims = defaultdict(list)
        for i in self.busy:
            self.processors[i] = self.choose(self.tasks[i]["Processors"] or range(count), self.widths.get(i, 1))
            for processor, chosen in self.processors[i].items():
                claims[processor].append(Claim(i, 1, chosen))
        for on_one in claims.values():
            self.limit(on_one, 1)

    def add_resources(self) -> None:
        holders = defaultdict(list)
        for i in self.busy:
            for use in self.tasks[i]["Uses"] or []:
                resource, shared = divmod(use, 2)
                self.instances[i, resource] = self.choose(range(self.each("Resources")[resource]["Instances"]), 1)
                for instance, chosen in self.instances[i, resource].items():
                    holders[resource, instance].append((i, shared, chosen))
        for of_one in holders.values():
            if all(shared for _, shared, _ in of_one):
                continue
            # A writer takes as much as all the readers together.
            whole = max(1, sum(shared for _, shared, _ in of_one))
            self.limit([Claim(i, 1 if shared else whole, chosen) for i, shared, chosen in of_one], whole)

    def add_pools(self) -> None:
        claims = defaultdict(list)
        for need in self.each("Needs"):
            if need["Amount"] and self.tasks[need["Task"]]["Duration"]:
                claims[need["Pool"]].append(Claim(need["Task"], need["Amount"]))
        for pool, on_one in claims.items():
            self.limit(on_one, self.each("Pools")[pool]["Capacity"])

    def add_order(self) -> None:
        for edge in self.each("Order"):
            if edge["Rounds"] and not self.round:
                continue
            ready = self.starts[edge["Before"]] if edge["FromStart"] else self.finish(edge["Before"])
            self.model.Add(self.starts[edge["After"]] >= ready + edge["Delay"] - edge["Rounds"] * self.round)

    def add_start_rules(self) -> None:
        for fixed in self.each("FixedStarts"):
            self.model.Add(self.starts[fixed["Task"]] == fixed["Start"])
        least_waits = {}
        for i, task in enumerate(self.tasks):
            number = task["Series"]
            series = self.problem["Cycle"]["Series"][number - 1] if number else None
            if not series or not series["BoundsStartJitter"]:
                continue
            if number not in least_waits:
                least_waits[number] = self.model.NewIntVar(0, max(0, self.latest_finish[i] - task["Arrival"]), "")
            extra_wait = self.starts[i] - task["Arrival"] - least_waits[number]
            self.model.AddLinearConstraint(extra_wait, 0, series["StartJitter"])

    def minimize(self, goal: str) -> None:
        if goal == "makespan":
            costs = [self.finish(i) for i in range(len(self.tasks))]
        else:
            costs = [self.finish(i) - t["Deadline"] for i, t in enumerate(self.tasks) if not t["NoDeadline"]]
        reach = max(self.problem["Horizon"], *(task["Deadline"] for task in self.tasks))
        greatest = self.model.NewIntVar(-reach, reach, "")
        self.model.AddMaxEquality(greatest, costs)
        self.model.Minimize(greatest)

    def schedule(self, solver: cp_model.CpSolver) -> list[Record]:
        def taken(choice: Choice) -> list[int]:
            return sorted(option for option, chosen in choice.items() if chosen is None or solver.Value(chosen))

        names, resources = self.problem["Processors"], self.each("Resources")
        free_at = [0] * len(names)
        entries = []
        for start, i in sorted((solver.Value(start), i) for i, start in enumerate(self.starts)):
            task, width = self.tasks[i], self.widths.get(i, 1)
            if not task["Duration"]:
                held = [min(task["Processors"] or [0])]
            elif i in self.processors:
                held = taken(self.processors[i])
            else:
                held = [processor for processor, free in enumerate(free_at) if free <= start][:width]
                for processor in held:
                    free_at[processor] = start + task["Duration"]
            entry = {"task": task["Name"], "start": start, "processor": names[held[0]], "instances": {}}
            if len(held) > 1:
                entry["processors"] = [names[processor] for processor in held]
            for resource in (use // 2 for use in task["Uses"] or []):
                if resources[resource]["Instances"] > 1:
                    choice = self.instances.get((i, resource), {0: None})
                    entry["instances"][resources[resource]["Name"]] = taken(choice)[0]
            entries.append(entry)
        return entries


def solve(request: Request) -> Record:
    goal = request["Goal"]
    model = Model(request["Problem"], goal)
    solver = cp_model.CpSolver()
    solver.parameters.num_search_workers = request["Workers"]
    solver.parameters.max_time_in_seconds = request["Seconds"]
    status = solver.Solve(model.model)
    if status == cp_model.MODEL_INVALID:
        return {"status": "error", "error": model.model.Validate()}
    result: Record = {"status": "infeasible" if status == cp_model.INFEASIBLE else "unknown"}
    result["seconds"] = solver.WallTime()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return result
    result["status"] = "feasible"
    result["schedule"] = model.schedule(solver)
    if goal in ("makespan", "lateness"):
        result[goal] = round(solver.ObjectiveValue())
        result["lower_bound"] = math.ceil(solver.BestObjectiveBound() - 1e-6)
    if goal == "lateness" and result[goal] > 0:
        result["status"] = "infeasible" if result["lower_bound"] > 0 else "unknown"
    return result


def main() -> None:
    print(ortools.__version__, flush=True)
    for line in sys.stdin:
        print(json.dumps(solve(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""exact.py INSTANCE SECONDS: solve with CP-SAT under every rule of rules.py, print the plan and its bound.

Needs: pip install -r bench/peers.txt
It proves the optimum of small days whose required tasks can all be done, and stands in for the paper's constraint programming model.
"""

import json
import sys
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from rules import Instance, Json, judge, periods, required, seconds, totals

Shift = tuple[str, int]


class Model:
    """One circuit a shift over the tasks that it may do; start times are shared."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.model = instance, cp_model.CpModel()
        self.crew = {key: shift for key, shift in instance.shifts.items() if shift["hours"]}
        self.horizon = max((periods(tech["hours"])[-1][1] for tech in self.crew.values()), default=0)
        self.start = {name: self.time() for name in instance.tasks}
        self.end = {name: self.time() for name in instance.tasks}
        self.does: dict[str, dict[str, Any]] = {name: {} for name in instance.tasks}  # by task and technician, over all shifts
        self.duty: dict[str, list[tuple[int, Any]]] = {who: [] for who in instance.technicians}
        self.rests: dict[Shift, list[Any]] = {}
        self.arcs: dict[Shift, list[tuple[str | None, str | None, Any]]] = {}
        self.terms: list[Any] = [-sum(instance.left_out_cost(task) for task in instance.tasks.values())]
        for key, shift in self.crew.items():
            self.add_route(key, shift)
        self.add_pay()
        self.done = {name: self.model.new_bool_var("") for name in instance.tasks}
        for name, task in instance.tasks.items():
            self.model.add(sum(self.does[name].values()) == self.done[name])
            if required(task):
                self.model.add(self.done[name] == 1)
            if "due" in task:
                late = self.time()
                self.model.add(late >= self.end[name] - seconds(task["due"])).only_enforce_if(self.done[name])
                self.terms.append(-instance.late_rate(task) * late)
        self.add_links()
        self.model.maximize(sum(self.terms))

    def time(self) -> Any:
        return self.model.new_int_var(0, self.horizon, "")

    def add_route(self, key: Shift, tech: Json) -> None:
        instance, model, hours = self.instance, self.model, periods(tech["hours"])
        mine = [task for task in instance.tasks.values() if instance.may_do(tech, task) and instance.starts(tech, task)]
        works = model.new_bool_var("")
        arcs: list[Any] = [(0, 0, ~works)]
        present = [works]
        for node, task in enumerate(mine, 1):
            name, does = task["id"], model.new_bool_var("")
            self.does[name][tech["id"]] = self.does[name].get(tech["id"], 0) + does
            allowed = cp_model.Domain.from_intervals([list(pair) for pair in instance.starts(tech, task)])
            model.add_linear_expression_in_domain(self.start[name], allowed).only_enforce_if(does)
            model.add(self.end[name] == self.start[name] + instance.duration(tech, task)).only_enforce_if(does)
            model.add_implication(does, works)
            self.terms.append((instance.gain(tech, task) - instance.visit_cost(tech, task)) * does)
            arcs.append((node, node, ~does))
            present.append(does)
        if "capacity" in tech:
            model.add(sum(task.get("load", 0) * does for task, does in zip(mine, present[1:])) <= tech["capacity"])
        leaves = [(tech.get("start"), hours[0][0])] + [(task["location"], self.end[task["id"]]) for task in mine]
        reaches = [(tech.get("end"), hours[-1][1])] + [(task["location"], self.start[task["id"]]) for task in mine]
        rests = self.add_breaks(tech, present, [free for _, free in leaves])
        self.rests[key] = [begin for begin, _, _ in rests]
        sets_out, home, duty = self.time(), self.time(), model.new_int_var(0, seconds(tech.get("max_duty", self.horizon)), "")
        unpaid = [(model.new_bool_var(""), length, after) for rule, (_, length, after) in zip(tech["breaks"], rests) if rule.get("unpaid")]
        for between, _, after in unpaid:
            model.add_implication(after[0], ~between)
        model.add(duty >= home - sets_out - sum(length * between for between, length, _ in unpaid)).only_enforce_if(works)
        self.duty[tech["id"]].append((tech["day"], duty))
        self.terms.append(-tech.get("cost_per_hour", 0) / 3600 * duty)
        driving, setups, taken, metres = [], [], [], []
        for i, (here, free) in enumerate(leaves):
            for j, (there, needed) in enumerate(reaches):
                leg = instance.leg(tech.get("profile", "car"), here, there)
                if i == j or leg is None:
                    continue
                arc = model.new_bool_var("")
                arcs.append((i, j, arc))
                setup = instance.setup(here, mine[j - 1]["location"]) if j else 0
                takes = setup + (leg[0] if i and j else max(0, leg[0] - seconds(tech.get("commute", 0))))
                driving.append(leg[0] * arc)
                setups.append(setup * arc)
                taken.append(takes * arc)
                metres.append(leg[1] * arc)
                model.add(free + takes + sum(length * after[i] for _, length, after in rests) <= needed).only_enforce_if(arc)
                for begin, length, after in rests:
                    model.add(begin + length <= needed).only_enforce_if(arc, after[i])
                if i == 0:
                    model.add(sets_out <= needed - takes).only_enforce_if(arc)
                if j == 0:
                    model.add(home >= free + takes).only_enforce_if(arc)
                    for between, _, after in unpaid:
                        model.add_bool_or(~arc, ~after[i], ~between)
                self.terms.append(-instance.leg_cost(tech, leg) * arc)
        model.add_circuit(arcs)
        names = [None, *(task["id"] for task in mine)]
        self.arcs[key] = [(names[i], names[j], arc) for i, j, arc in arcs if i != j]
        if "max_tasks" in tech:
            model.add(sum(present[1:]) <= tech["max_tasks"])
        if "max_driving" in tech:
            model.add(sum(driving) <= seconds(tech["max_driving"]))
        if "max_km" in tech:
            model.add(sum(metres) <= int(1000 * tech["max_km"]))
        work = sum(instance.duration(tech, task) * does for task, does in zip(mine, present[1:]))
        model.add(work + sum(taken) <= duty)
        model.add(duty <= hours[-1][1] - hours[0][0])
        if instance.balance_rate(tech):
            total, square = self.time(), model.new_int_var(0, self.horizon**2, "")
            model.add(total == work + sum(driving) + sum(setups))
            model.add_multiplication_equality(square, [total, total])
            self.terms.append(-instance.balance_rate(tech) * square)
        self.terms.append(-tech.get("fixed_cost", 0) * works)
        if "overtime" in tech:
            over = self.time()
            model.add(over >= home - seconds(tech["overtime"]["after"])).only_enforce_if(works)
            self.terms.append(-tech["overtime"]["cost_per_minute"] / 60 * over)

    def add_breaks(self, tech: Json, present: list[Any], free: list[Any]) -> list[tuple[Any, int, list[Any]]]:
        """For each break: its start, its length, and which stop it follows."""
        rests = []
        for rule in tech.get("breaks", []):
            begin = self.model.new_int_var(seconds(rule["start_window"][0]), seconds(rule["start_window"][1]), "")
            after = [self.model.new_bool_var("") for _ in present]
            self.model.add(sum(after) == present[0])
            for follows, there, ready in zip(after, present, free):
                self.model.add_implication(follows, there)
                self.model.add(begin >= ready).only_enforce_if(follows)
            rests.append((begin, seconds(rule["duration"]), after))
        self.model.add_no_overlap(
            self.model.new_optional_fixed_size_interval_var(begin, length, present[0], "") for begin, length, _ in rests)
        return rests

    def add_pay(self) -> None:
        for who, tech in self.instance.technicians.items():
            for days, most in totals(tech, "max_total_duty"):
                self.model.add(sum(duty for day, duty in self.duty[who] if day in days) <= most)
            for days, least in totals(tech, "contracted"):
                idle = self.model.new_int_var(0, least, "")
                self.model.add(idle >= least - sum(duty for day, duty in self.duty[who] if day in days))
                self.terms.append(-tech.get("cost_per_hour", 0) / 3600 * idle)

    def add_links(self) -> None:
        model, data = self.model, self.instance.data
        for link in data.get("precedences", []):
            first, then = link["first"], link["then"]
            model.add_implication(self.done[then], self.done[first])
            least, most = seconds(link.get("min_gap", 0)), seconds(link.get("max_gap", self.horizon))
            model.add_linear_constraint(self.start[then] - self.end[first], least, most).only_enforce_if(self.done[then])
        for a, b in (pair for group in data.get("same_technician", []) for pair in combinations(group, 2)):
            for who, does in self.does[a].items():
                model.add(does + self.done[b] - self.does[b].get(who, 0) <= 1)
        for group in data.get("continuity", []):
            faces, others = {who: model.new_bool_var("") for who in self.duty}, model.new_int_var(0, len(self.duty), "")
            for name in group["tasks"]:
                for who, does in self.does[name].items():
                    model.add(does <= faces[who])
            known = group.get("known", [])
            model.add(others >= sum(face for who, face in faces.items() if who not in known) - (not known))
            self.terms.append(-group["cost"] * others)
        for a, b in (pair for group in data.get("together", []) for pair in combinations(group, 2)):
            model.add(self.done[a] == self.done[b])
            model.add(self.start[a] == self.start[b]).only_enforce_if(self.done[a])
            for who, does in self.does[a].items():
                model.add(does + self.does[b].get(who, 0) <= 1)


def solve(instance: Instance, limit: float) -> Json:
    day, solver = Model(instance), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, 8
    status = solver.solve(day.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        sys.exit(f"no plan: {solver.status_name(status)}")
    routes = []
    for key in day.crew:
        follows, mine, name = {a: b for a, b, arc in day.arcs[key] if solver.value(arc)}, [], None
        while (name := follows.get(name)) is not None:
            mine.append({"task": name, "start": solver.value(day.start[name])})
        routes.append({"technician": key[0], "shift": key[1], "visits": mine,
                       "breaks": [{"start": solver.value(begin)} for begin in day.rests[key] if mine]})
    objective = judge(instance, {"routes": routes})[0]
    return {"objective": objective, "bound": max(objective, solver.best_objective_bound), "routes": routes,
            "status": "optimal" if status == cp_model.OPTIMAL else "feasible"}


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    json.dump(solve(Instance.read(sys.argv[1]), float(sys.argv[2])), sys.stdout)

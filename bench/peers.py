#!/usr/bin/env python3
"""peers.py pyvrp|vroom|ortools INSTANCE SECONDS: solve with a peer on one thread, print its plan.

Needs: pip install -r bench/peers.txt
For one period of hours and one window a task. PyVRP and VROOM take +plain days and the converted
benchmarks; VROOM ranks by priority (our value, scaled to 0-100) before travel. OR-Tools takes every
rule of the paper. PyVRP and OR-Tools also take a longest duty, and none takes pay or several days.
Building the peer's model is not counted in its time.
"""

import json
import sys
from datetime import timedelta
from typing import Any

import numpy as np

from rules import Instance, Json, judge, periods, seconds

Routes = list[list[tuple[int, int | None]]]  # per technician: task index, start (None: as early as possible)
PROFILE_BYTES = 6 * 10**9
UNSTATED = {"cost_per_hour", "cost_per_km", "commute", "territories", "setup", "shifts", "max_total_duty"}
SCALE = 60  # objective units to integer costs: one second of travel at weight 1


class Day:
    """An instance by index, without the technicians and tasks that can take no part."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.crew = [tech for tech in instance.technicians.values() if tech["hours"]]
        self.hours = [periods(tech["hours"])[0] for tech in self.crew]
        self.max_duty = [seconds(tech["max_duty"]) if "max_duty" in tech else None for tech in self.crew]
        able = {name: [k for k, tech in enumerate(self.crew) if instance.may_do(tech, task) and instance.starts(tech, task)]
                for name, task in instance.tasks.items()}
        self.tasks = [task for name, task in instance.tasks.items() if able[name]]
        self.able = [able[task["id"]] for task in self.tasks]
        anyone = {"hours": [[0, max(end for _, end in self.hours)]]}
        self.windows = [instance.starts(anyone, task)[0] for task in self.tasks]
        self.length = [seconds(task["duration"]) for task in self.tasks]
        self.prize = [round(SCALE * instance.weights["served"] * task.get("value", 1000)) for task in self.tasks]
        places = list(instance.place)
        self.time = np.array([[(instance.leg("car", a, b) or (10**7, 0))[0] for b in places] for a in places])
        self.sites = [instance.place[task["location"]] for task in self.tasks]
        self.ends = [(instance.place[tech["start"]], instance.place[tech["end"]]) for tech in self.crew]


def by_pyvrp(day: Day, limit: float) -> Routes:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    homes = sorted({place for pair in day.ends for place in pair})
    nodes = homes + day.sites
    time = day.time[np.ix_(nodes, nodes)]
    barred = [frozenset(j for j, able in enumerate(day.able) if k not in able) for k in range(len(day.crew))]
    groups = list(dict.fromkeys(barred))
    # Skills as PyVRP's manual advises: a profile for each skill set, with the barred clients out of reach.
    # Where those matrices would not fit in memory, each skill set gets a load dimension instead.
    by_profile = len(groups) * len(nodes) ** 2 * 16 < PROFILE_BYTES
    dimensions = [] if by_profile else groups
    costs, times = [], []
    for group in groups if by_profile else [frozenset()]:
        cost, taken, columns = time * round(day.instance.weights["travel"]), time.copy(), [len(homes) + j for j in group]
        cost[:, columns] = taken[:, columns] = 200_000
        np.fill_diagonal(cost, 0)
        np.fill_diagonal(taken, 0)
        costs.append(cost)
        times.append(taken)
    kinds: dict[tuple[Any, ...], list[int]] = {}
    for k, tech in enumerate(day.crew):
        kinds.setdefault((day.ends[k], day.hours[k], barred[k], tech.get("capacity", 0), day.max_duty[k]), []).append(k)
    fleet = [pyvrp.VehicleType(len(members), [capacity] + [0 if other == group else 10**6 for other in dimensions],
                               homes.index(ends[0]), homes.index(ends[1]), tw_early=hours[0], tw_late=hours[1],
                               profile=groups.index(group) if by_profile else 0,
                               **({} if max_duty is None else {"shift_duration": max_duty}))
             for (ends, hours, group, capacity, max_duty), members in kinds.items()]
    clients = [pyvrp.Client(len(homes) + j, [task.get("load", 0)] + [1000 * (j in group) for group in dimensions], [],
                            day.length[j], *day.windows[j], prize=day.prize[j], required=task.get("required", False))
               for j, task in enumerate(day.tasks)]
    data = pyvrp.ProblemData([pyvrp.Location(0, 0) for _ in nodes], clients,
                             [pyvrp.Depot(i) for i in range(len(homes))], fleet, costs, times)
    routes: Routes = [[] for _ in day.crew]
    spare = list(kinds.values())
    # With skills, three times the default neighbourhood gave the best plans of the settings tried.
    # The public days keep the defaults, which PyVRP's authors chose for them.
    wide = pyvrp.SolveParams(neighbourhood=pyvrp.search.NeighbourhoodParams(num_neighbours=150))
    params = wide if len(groups) > 1 and any(task.get("skills") for task in day.tasks) else pyvrp.SolveParams()
    for route in pyvrp.solve(data, MaxRuntime(limit), seed=1, collect_stats=False, params=params).best.routes():
        routes[spare[route.vehicle_type()].pop()] = [(step.idx, None) for step in route if step.is_client()]
    return routes


def by_vroom(day: Day, limit: float) -> Routes:
    import vroom

    if any(most is not None for most in day.max_duty):
        sys.exit("VROOM cannot state max_duty: it limits only the time driven.")
    problem = vroom.Input()
    problem.set_durations_matrix("car", day.time.astype("uint32"))
    for k, tech in enumerate(day.crew):
        mine = {j for j, able in enumerate(day.able) if k in able and len(able) < len(day.crew)}
        problem.add_vehicle(vroom.Vehicle(k, *day.ends[k], capacity=[tech.get("capacity", 0)], skills=mine,
                                          time_window=vroom.TimeWindow(*day.hours[k])))
    for j, task in enumerate(day.tasks):
        problem.add_job(vroom.Job(
            j, day.sites[j], default_service=day.length[j], delivery=vroom.Amount([task.get("load", 0)]),
            skills={j} if len(day.able[j]) < len(day.crew) else set(), time_windows=[vroom.TimeWindow(*day.windows[j])],
            priority=round(100 * day.prize[j] / max(1, *day.prize))))
    routes: Routes = [[] for _ in day.crew]
    for step in problem.solve(5, nb_threads=1, timeout=timedelta(seconds=limit)).routes.itertuples():
        if step.type == "job":
            routes[step.vehicle_id].append((int(step.id), None))
    return routes


def by_ortools(day: Day, limit: float) -> Routes:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    count, crew, instance = len(day.tasks), len(day.crew), day.instance
    nodes = day.sites + [start for start, _ in day.ends] + [end for _, end in day.ends]
    manager = pywrapcp.RoutingIndexManager(len(nodes), crew, [*range(count, count + crew)], [*range(count + crew, len(nodes))])
    model = pywrapcp.RoutingModel(manager)
    solver, time = model.solver(), day.time[np.ix_(nodes, nodes)]
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix((time * round(instance.weights["travel"])).tolist()))
    horizon = max(end for _, end in day.hours)
    busy = time + np.array(day.length + [0] * 2 * crew)[:, None]
    model.AddDimension(model.RegisterTransitMatrix(busy.tolist()), horizon, horizon, False, "time")
    clock = model.GetDimensionOrDie("time")
    if "capacity" in day.crew[0]:
        loads = model.RegisterUnaryTransitVector([task["load"] for task in day.tasks] + [0] * 2 * crew)
        model.AddDimensionWithVehicleCapacity(loads, 0, [tech["capacity"] for tech in day.crew], True, "load")
    for k in range(crew):
        clock.CumulVar(model.Start(k)).SetRange(*day.hours[k])
        clock.CumulVar(model.End(k)).SetRange(*day.hours[k])
        if day.max_duty[k] is not None:
            clock.SetSpanUpperBoundForVehicle(day.max_duty[k], k)
    index = {task["id"]: manager.NodeToIndex(j) for j, task in enumerate(day.tasks)}
    for j, task in enumerate(day.tasks):
        at = index[task["id"]]
        clock.CumulVar(at).SetRange(*day.windows[j])
        # The skill-gap term enters as its mean over the able technicians.
        mean = sum(instance.gain(day.crew[k], task) for k in day.able[j]) / len(day.able[j])
        model.AddDisjunction([at], 10**8 if task.get("required") else round(SCALE * mean))
        model.VehicleVar(at).SetValues([-1, *day.able[j]])
        if "due" in task:
            rate = max(1, round(SCALE * instance.late_rate(task)))
            clock.SetCumulVarSoftUpperBound(at, max(0, seconds(task["due"]) - day.length[j]), rate)
    for link in instance.data.get("precedences", []):
        first, then = index.get(link["first"]), index.get(link["then"])
        if then is not None and first is None:
            model.ActiveVar(then).SetValue(0)
        elif then is not None:
            solver.Add(model.ActiveVar(then) <= model.ActiveVar(first))
            ready = clock.CumulVar(first) + seconds(instance.tasks[link["first"]]["duration"])
            solver.Add(ready * model.ActiveVar(then) <= clock.CumulVar(then))
    for a, b in ([index.get(name) for name in pair] for pair in instance.data.get("same_technician", [])):
        if a is not None and b is not None:
            both = model.ActiveVar(a) * model.ActiveVar(b)
            solver.Add(both * model.VehicleVar(a) == both * model.VehicleVar(b))
    search = pywrapcp.DefaultRoutingSearchParameters()
    # Its insertion finds no first plan once tasks are linked, and on small days an empty start ends better.
    starts = routing_enums_pb2.FirstSolutionStrategy
    empty = instance.data.get("precedences") or (count < 500 and not day.tasks[0].get("required"))
    search.first_solution_strategy = starts.ALL_UNPERFORMED if empty else starts.LOCAL_CHEAPEST_INSERTION
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(int(1000 * limit))
    found = model.SolveWithParameters(search)
    routes: Routes = [[] for _ in day.crew]
    for k in range(crew if found else 0):
        at = found.Value(model.NextVar(model.Start(k)))
        while not model.IsEnd(at):
            routes[k].append((manager.IndexToNode(at), found.Min(clock.CumulVar(at))))
            at = found.Value(model.NextVar(at))
    return routes


def starts_of(day: Day, k: int, route: list[tuple[int, int | None]]) -> list[int]:
    """The earliest starts. Under a longest duty the last one stays and the others are put off, which gives the least duty."""
    here, free, starts = day.ends[k][0], day.hours[k][0], []
    for j, given in route:
        starts.append(max(int(free + day.time[here, day.sites[j]]), day.windows[j][0], given or 0))
        here, free = day.sites[j], starts[-1] + day.length[j]
    if day.max_duty[k] is not None:
        for at in reversed(range(len(route) - 1)):
            j, then = route[at][0], route[at + 1][0]
            starts[at] = min(day.windows[j][1], int(starts[at + 1] - day.time[day.sites[j], day.sites[then]] - day.length[j]))
    return starts


def solve(peer: str, instance: Instance, limit: float) -> Json:
    keys = {key for entry in [*instance.technicians.values(), *instance.data["locations"]] for key in entry}
    if unstated := sorted(keys & UNSTATED):
        sys.exit(f"The peers are not given these rules: {', '.join(unstated)}.")
    if "max_duty" in keys and instance.data.get("precedences"):
        sys.exit("The peers are not given max_duty together with precedences, which a later departure could break.")
    day = Day(instance)
    plan: Json = {"routes": []}
    for k, route in enumerate({"pyvrp": by_pyvrp, "vroom": by_vroom, "ortools": by_ortools}[peer](day, limit)):
        visits = [{"task": day.tasks[j]["id"], "start": start} for (j, _), start in zip(route, starts_of(day, k, route))]
        plan["routes"].append({"technician": day.crew[k]["id"], "visits": visits})
    return plan | {"objective": judge(instance, plan)[0]}


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    json.dump(solve(sys.argv[1], Instance.read(sys.argv[2]), float(sys.argv[3])), sys.stdout)

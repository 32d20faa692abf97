#!/usr/bin/env python3
"""Plan generated weeks as a whole, and day by day in the same total time. rules.py judges both as plans of the week.

Day by day, each day is solved alone with the tasks that are still to do, and with what a planner knows that morning:
what can wait, what is falling due, who has been to each customer, and the hours that each person has left.
Exits 1 if either plan breaks a rule.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from bench import load, names_in
from rules import DAY, Instance, Json, Verdict, examine, periods, required, seconds, totals

# A task that could also go on a later day counts for this share of its value, so that it gives way to one that cannot.
CAN_WAIT = 0.5
HORIZON = 35 * DAY


def solve(day: Json, command: list[str], limit: float) -> list[Json]:
    """The routes that fieldday finds."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "day.json")
        source.write_text(json.dumps(day))
        result = subprocess.run([*command, str(source), "--time-limit", str(limit)], capture_output=True, text=True, check=False)
    if result.returncode:
        sys.exit(f"no plan: {result.stderr.strip()[-400:]}")
    routes: list[Json] = json.loads(result.stdout)["routes"]
    return routes


def positions_on(week: Instance, who: str, day: int) -> list[int]:
    return [k for k, shift in enumerate(week.technicians[who].get("shifts", [{"day": 0}])) if shift["day"] == day]


def technician_on(week: Instance, who: str, day: int, so_far: Verdict) -> Json:
    """With that day's shifts alone, and what is left of the contract and of the limit on duty."""
    tech = week.technicians[who]
    shifts = tech.get("shifts", [{"day": 0}])
    today = tech | {"shifts": [shifts[k] for k in positions_on(week, who, day)]}
    for key in ("contracted", "max_total_duty"):
        today.pop(key, None)
        for days, amount in totals(tech, key):
            if day in days:
                today[key] = max(0, amount - sum(so_far.duty[who, earlier] for earlier in days))
    return today


def task_on(week: Instance, task: Json, day: int, can_wait: bool) -> Json:
    """With its deadline in its value: all that it would still cost, or else a day's cost, which counts more as it nears."""
    today, value = {key: item for key, item in task.items() if key != "deadline"}, task.get("value", 1000)
    saved = week.delay_cost(task, week.last_day + 1) - week.delay_cost(task, day)
    if can_wait:
        value, today["required"] = CAN_WAIT * value + required(task) * value, False
        today.pop("outsource_cost", None)
        if saved:
            saved = task["deadline"]["cost_per_day"] / (1 + max(0, task["deadline"]["day"] - day))
    return today | {"value": value + saved / (week.weights["served"] or 1)}


def keep_links(week: Instance, tasks: dict[str, Json], so_far: Verdict) -> None:
    """Turns links to finished tasks into windows and bans, and drops the tasks that links rule out today."""
    links = week.data.get("precedences", [])
    for link in links:
        if link["first"] in so_far.done and (task := tasks.get(link["then"])):
            end = so_far.done[link["first"]][2]
            least, most = end + seconds(link.get("min_gap", 0)), end + seconds(link.get("max_gap", HORIZON))
            starts = periods(task.get("start_windows", [[0, HORIZON]]))
            task["start_windows"] = [[max(a, least), min(b, most)] for a, b in starts if max(a, least) <= min(b, most)]
            if not least <= seconds(task.get("appointment", {}).get("start", least)) <= most:
                del tasks[link["then"]]
    for group in week.data.get("same_technician", []):
        for who in {so_far.done[name][0] for name in group if name in so_far.done}:
            for name in tasks.keys() & group:
                tasks[name]["banned"] = sorted({*tasks[name].get("banned", []), *(week.technicians.keys() - {who})})
                if tasks[name].get("appointment", {}).get("technician", who) != who:
                    del tasks[name]
    needs = [(link["then"], link["first"]) for link in links if link["first"] not in so_far.done]
    needs += [(a, b) for group in week.data.get("together", []) for a in group for b in group]
    while waiting := {name for name, needed in needs if name in tasks and needed not in tasks}:
        for name in waiting:
            del tasks[name]


def one_day(week: Instance, day: int, open_days: dict[str, set[int]], so_far: Verdict) -> Json:
    """The file of one day. Its times still count from the week's first midnight."""
    tasks = {name: task_on(week, task, day, can_wait=max(open_days[name]) > day)
             for name, task in week.tasks.items() if day in open_days[name] and name not in so_far.done}
    keep_links(week, tasks, so_far)
    continuity = []
    for group in week.data.get("continuity", []):
        known = {*group.get("known", []), *(so_far.done[name][0] for name in group["tasks"] if name in so_far.done)}
        continuity.append(group | {"tasks": [name for name in group["tasks"] if name in tasks], "known": sorted(known)})
    return week.data | {
        "technicians": [technician_on(week, who, day, so_far) for who in week.technicians],
        "tasks": list(tasks.values()),
        "precedences": [link for link in week.data.get("precedences", []) if {link["first"], link["then"]} <= tasks.keys()],
        "continuity": [group for group in continuity if group["tasks"]],
        **{key: [kept for group in week.data.get(key, []) if len(kept := [name for name in group if name in tasks]) > 1]
           for key in ("same_technician", "together")},
    }


def day_by_day(week: Instance, command: list[str], limit: float) -> list[Json]:
    by_day: dict[int, list[Json]] = {}
    for shift in week.shifts.values():
        if shift["hours"]:
            by_day.setdefault(shift["day"], []).append(shift)
    open_days = {name: {day for day, shifts in by_day.items() if any(week.may_do(it, task) and week.starts(it, task) for it in shifts)}
                 for name, task in week.tasks.items()}
    routes: list[Json] = []
    for day in sorted(by_day):
        found = solve(one_day(week, day, open_days, examine(week, {"routes": routes})), command, limit / len(by_day))
        routes += [route | {"shift": positions_on(week, route["technician"], day)[route["shift"]]} for route in found]
    return routes


def report(name: str, method: str, week: Instance, routes: list[Json]) -> bool:
    """Prints a row, and says whether the plan keeps every rule."""
    verdict = examine(week, {"routes": routes})
    driving = 0
    done_on: dict[str, int] = {}
    for route in routes:
        shift, names = week.shifts[route["technician"], route.get("shift", 0)], [visit["task"] for visit in route["visits"]]
        stops = [shift.get("start"), *(week.tasks[task]["location"] for task in names), shift.get("end")]
        driving += sum((week.leg(shift.get("profile", "car"), a, b) or (0, 0))[0] for a, b in pairwise(stops))
        done_on |= dict.fromkeys(names, shift["day"])
    missed = sum(done_on.get(task["id"], week.last_day + 1) > max(0, task["deadline"]["day"])
                 for task in week.tasks.values() if "deadline" in task)
    faces = [len(seen) for group in week.data.get("continuity", [])
             if (seen := {verdict.done[task][0] for task in group["tasks"] if task in verdict.done})]
    mean_faces = sum(faces) / len(faces) if faces else math.nan
    print(f"{name:24}{method:12}{verdict.worth - verdict.cost:13.2f}{verdict.cost:11.2f}{len(verdict.done):7}{driving / 3600:11.1f}"
          f"{missed:18}{mean_faces:7.2f}  {'; '.join(verdict.faults[:2])}", flush=True)
    return not verdict.faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `fieldday solve`.")
    parser.add_argument("suites", nargs="+", help="weeks, small-week, or one week such as heating-week-300/1")
    parser.add_argument("--binary", default="target/release/fieldday")
    parser.add_argument("--seconds", type=float, default=60, help="for the week, and for all of its days together")
    parser.add_argument("--threads", default="1")
    args, options = parser.parse_known_args()
    command, is_sound = [args.binary, "solve", "--threads", args.threads, *options], True
    print(f"{'week':24}{'planned':12}{'objective':>13}{'cost':>11}{'tasks':>7}{'driving h':>11}{'deadlines missed':>18}{'faces':>7}")
    for name in (name for suite in args.suites for name in names_in(suite)):
        week = Instance(load(name))
        is_sound &= report(name, "as a week", week, solve(week.data, command, args.seconds))
        is_sound &= report(name, "day by day", week, day_by_day(week, command, args.seconds))
    return int(not is_sound)


if __name__ == "__main__":
    sys.exit(main())

"""The rules of docs/files.md but for those of a day under way, written apart from the product so that each can check the other."""

from __future__ import annotations

import json
import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

Json = dict[str, Any]
DAY = 24 * 3600
EARTH_RADIUS_M = 6_371_008.8
DEFAULT_WEIGHTS = {"served": 1.0, "travel": 1.0, "distance": 0.0, "lateness": 1.0, "skill_gap": 0.0, "balance": 0.0}


def seconds(value: int | str) -> int:
    """Read a time of day ("08:30"), a duration ("1h30m") or a plain number of seconds."""
    if not isinstance(value, str):
        return int(value)
    if ":" in value:
        return sum(int(part) * unit for part, unit in zip(value.split(":"), (3600, 60, 1)))
    total = sum(int(n) * {"h": 3600, "m": 60, "s": 1}[u] for n, u in re.findall(r"(\d+)([hms])", value))
    return -total if value.startswith("-") else total


def periods(pairs: list[list[int | str]]) -> list[tuple[int, int]]:
    """Read [from, to] pairs, sorted, with touching or overlapping ones merged."""
    merged: list[tuple[int, int]] = []
    for a, b in sorted((seconds(a), seconds(b)) for a, b in pairs):
        if merged and a <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(b, merged[-1][1]))
        else:
            merged.append((a, b))
    return merged


def required(task: Json) -> bool:
    return bool(task.get("required") or task.get("pin")) and not task.get("skip")


def undated(value: Any, midnight: datetime) -> Any:
    """The same JSON, with each time such as "2027-03-04T08:30" as seconds from midnight."""
    if isinstance(value, dict):
        return {key: item if key in ("id", "name", "extra") else undated(item, midnight) for key, item in value.items()}
    if isinstance(value, list):
        return [undated(item, midnight) for item in value]
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?", value):
        return int((datetime.fromisoformat(value) - midnight).total_seconds())
    return value


def fits(rule: Json, hours: list[tuple[int, int]]) -> bool:
    """Whether a break can lie within the span of these hours."""
    earliest, latest = map(seconds, rule["start_window"])
    return bool(hours) and max(earliest, hours[0][0]) <= min(latest, hours[-1][1] - seconds(rule["duration"]))


def totals(tech: Json, key: str) -> list[tuple[range, int]]:
    """The days and seconds of each entry of `contracted` or `max_total_duty`."""
    entries = tech.get(key, [])
    if not isinstance(entries, list):
        return [(range(36), seconds(entries))]
    return [(range(entry["days"][0], entry["days"][1] + 1), seconds(entry["duration"])) for entry in entries]


def shifts_of(tech: Json) -> list[Json]:
    """Each shift as a technician of its own, with its times counted from the first day's midnight."""
    shifts = []
    for own in tech.get("shifts", [{"day": 0}]):
        shift, later = tech | own, own["day"] * DAY
        if "hours" in own and "breaks" not in own:
            shift["breaks"] = [rule for rule in shift.get("breaks", []) if fits(rule, periods(own["hours"]))]
        shift["hours"] = [[a + later, b + later] for a, b in periods(shift["hours"])]
        shift["breaks"] = [rule | {"start_window": [seconds(time) + later for time in rule["start_window"]]}
                           for rule in shift.get("breaks", [])]
        if "overtime" in shift:
            shift["overtime"] = shift["overtime"] | {"after": seconds(shift["overtime"]["after"]) + later}
        shifts.append(shift)
    return shifts


class Instance:
    """An instance file, with look-ups by id."""

    def __init__(self, data: Json) -> None:
        if "date" in data:
            data = data | {"tasks": undated(data["tasks"], datetime.fromisoformat(data["date"]))}
        self.data = data
        self.weights = DEFAULT_WEIGHTS | data.get("weights", {})
        self.place = {loc["id"]: i for i, loc in enumerate(data["locations"])}
        self.technicians: dict[str, Json] = {t["id"]: t for t in data["technicians"]}
        self.tasks: dict[str, Json] = {t["id"]: t for t in data["tasks"]}
        self.shifts = {(t["id"], k): shift for t in data["technicians"] for k, shift in enumerate(shifts_of(t))}
        self.last_day = max((shift["day"] for shift in self.shifts.values() if shift["hours"]), default=0)

    @classmethod
    def read(cls, path: str | Path) -> Instance:
        return cls(json.loads(Path(path).read_text(encoding="utf-8-sig")))

    def leg(self, profile: str, a: str | None, b: str | None) -> tuple[int, int] | None:
        """Seconds and metres from a to b, or None where there is no way."""
        if a is None or b is None or a == b:
            return 0, 0
        travel, i, j = self.data.get("travel", {}).get(profile, {}), self.place[a], self.place[b]
        if "durations" in travel:
            time = travel["durations"][i][j]
            return None if time is None else (time, travel["distances"][i][j] if "distances" in travel else 0)
        p, q = self.data["locations"][i], self.data["locations"][j]
        if "lat" in p:
            f1, f2, dl = math.radians(p["lat"]), math.radians(q["lat"]), math.radians(q["lon"] - p["lon"])
            h = math.sin((f2 - f1) / 2) ** 2 + math.cos(f1) * math.cos(f2) * math.sin(dl / 2) ** 2
            straight = 2 * EARTH_RADIUS_M * math.asin(math.sqrt(h))
        else:
            straight = 1000 * math.hypot(p["x"] - q["x"], p["y"] - q["y"])
        metres = straight * travel.get("detour", 1.3)
        return math.floor(metres * 3.6 / travel.get("speed_kmh", 40) + 0.5), math.floor(metres + 0.5)

    def setup(self, a: str | None, b: str) -> int:
        """The seconds spent at b before a task there, coming from a."""
        return 0 if a == b else seconds(self.data["locations"][self.place[b]].get("setup", 0))

    def leg_cost(self, tech: Json, leg: tuple[int, int]) -> float:
        return float(self.weights["travel"] * leg[0] / 60 + (self.weights["distance"] + tech.get("cost_per_km", 0)) * leg[1] / 1000)

    def duration(self, tech: Json, task: Json) -> int:
        return -(-seconds(task["duration"]) * int(tech.get("pace", 100)) // 100)

    def may_do(self, tech: Json, task: Json) -> bool:
        if task.get("skip") or task.get("pin", {}).get("technician", tech["id"]) != tech["id"]:
            return False
        named = task.get("appointment", {}).get("technician")
        if named is not None:
            return bool(named == tech["id"])
        if tech["id"] in task.get("banned", []):
            return False
        if "territories" in tech and "territory" in task and task["territory"] not in tech["territories"]:
            return False
        return all(tech.get("skills", {}).get(s, 0) >= level for s, level in task.get("skills", {}).items())

    def starts(self, tech: Json, task: Json) -> list[tuple[int, int]]:
        """The closed intervals in which tech may start task, travel and other tasks aside."""
        length = self.duration(tech, task)
        limits = [[(a, b - length) for a, b in periods(tech["hours"])]]
        fixed = task.get("appointment", {}).get("start")
        if fixed is not None:
            limits.append([(seconds(fixed), seconds(fixed))])
        else:
            if "windows" in task:
                limits.append([(a, b - length) for a, b in periods(task["windows"])])
            if "start_windows" in task:
                limits.append(periods(task["start_windows"]))
        if (pinned := task.get("pin", {}).get("start")) is not None:
            limits.append([(seconds(pinned), seconds(pinned))])
        allowed = [(a, b) for a, b in limits[0] if a <= b]
        for other in limits[1:]:
            allowed = [(max(a, c), min(b, d)) for a, b in allowed for c, d in other if max(a, c) <= min(b, d)]
        return allowed

    def gain(self, tech: Json, task: Json) -> float:
        """What doing task is worth, with tech: the objective's terms that are not costs."""
        gap = sum(tech.get("skills", {}).values()) - sum(task.get("skills", {}).values())
        bonus = task.get("preferred", {}).get(tech["id"], 0)
        worth = self.weights["served"] * task.get("value", 1000) + self.left_out_cost(task)
        return float(worth + self.weights["skill_gap"] * gap + bonus)

    def delay_cost(self, task: Json, day: int) -> float:
        deadline = task.get("deadline")
        return float(deadline["cost_per_day"] * max(0, day - max(0, deadline["day"]))) if deadline else 0.0

    def left_out_cost(self, task: Json) -> float:
        return float(task.get("outsource_cost", 0) + self.delay_cost(task, self.last_day + 1))

    def visit_cost(self, shift: Json, task: Json) -> float:
        """What doing task in this shift costs, before travel and lateness."""
        return float(shift.get("territories", {}).get(task.get("territory"), 0) + self.delay_cost(task, shift["day"]))

    def balance_rate(self, tech: Json) -> float:
        """What the square of tech's busy seconds costs."""
        length = sum(b - a for a, b in periods(tech["hours"]))
        return self.weights["balance"] / (3600 * length) if length else 0.0

    def late_rate(self, task: Json) -> float:
        """What each second past the due time costs."""
        return self.weights["lateness"] * task.get("lateness_weight", 1) / 60 if "due" in task else 0.0


@dataclass
class Verdict:
    """A plan's objective is its worth less its cost."""

    worth: float = 0.0
    cost: float = 0.0
    faults: list[str] = field(default_factory=list)
    done: dict[str, tuple[str, int, int]] = field(default_factory=dict)  # task: technician, start, end
    duty: dict[tuple[str, int], int] = field(default_factory=lambda: defaultdict(int))  # by technician and day


def judge(instance: Instance, plan: Json) -> tuple[float, list[str], list[str]]:
    """Return the plan's objective, the rules it breaks, and the required tasks it leaves out."""
    verdict = examine(instance, plan)
    missed = [name for name, task in instance.tasks.items() if required(task) and name not in verdict.done]
    return verdict.worth - verdict.cost, verdict.faults, missed


def examine(instance: Instance, plan: Json) -> Verdict:
    verdict = Verdict(worth=-sum(instance.left_out_cost(task) for task in instance.tasks.values()))
    seen: set[tuple[str, int]] = set()
    for route in plan["routes"]:
        key = (route["technician"], route.get("shift", 0))
        if key in seen or (route["visits"] and key not in instance.shifts) or key[0] not in instance.technicians:
            verdict.faults.append(f"technician {key[0]} is unknown, has no such shift or has two routes in it")
        elif route["visits"]:
            _judge_route(instance, instance.shifts[key], route, verdict)
        seen.add(key)
    for who, tech in instance.technicians.items():
        idle = sum(max(0, least - sum(verdict.duty[who, day] for day in days)) for days, least in totals(tech, "contracted"))
        verdict.cost += tech.get("cost_per_hour", 0) * idle / 3600
        if any(sum(verdict.duty[who, day] for day in days) > most for days, most in totals(tech, "max_total_duty")):
            verdict.faults.append(f"{who} is on duty too long in all")
    for group in instance.data.get("continuity", []):
        faces = {verdict.done[name][0] for name in group["tasks"] if name in verdict.done}
        verdict.cost += group["cost"] * (len(faces - set(group["known"])) if group.get("known") else max(0, len(faces) - 1))
    _judge_links(instance.data, verdict.done, verdict.faults)
    return verdict


def _judge_route(instance: Instance, tech: Json, route: Json, verdict: Verdict) -> None:
    who, hours, faults = tech["id"], periods(tech["hours"]), verdict.faults
    if not hours:
        faults.append(f"{who} has no hours")
        return
    load = 0
    stops: list[tuple[Any, int, int]] = [(tech.get("start"), hours[0][0], hours[0][0])]
    for visit in route["visits"]:
        name, start = visit["task"], seconds(visit["start"])
        if name in verdict.done or name not in instance.tasks:
            faults.append(f"task {name} is unknown or done twice")
            continue
        task = instance.tasks[name]
        end = start + instance.duration(tech, task)
        if not instance.may_do(tech, task):
            faults.append(f"{who} may not do {name}")
        if not any(a <= start <= b for a, b in instance.starts(tech, task)):
            faults.append(f"{name} at {start} is outside its windows, its appointment or the hours of {who}")
        verdict.worth += instance.gain(tech, task)
        verdict.cost += instance.visit_cost(tech, task) + instance.late_rate(task) * max(0, end - seconds(task.get("due", end)))
        load += task.get("load", 0)
        verdict.done[name] = (who, start, end)
        stops.append((task["location"], start, end))
    stops.append((tech.get("end"), hours[-1][1], hours[-1][1]))
    if load > tech.get("capacity", math.inf):
        faults.append(f"{who} carries {load}, over capacity")
    rests = _judge_breaks(tech, route, faults)
    placed: set[int] = set()
    leaves = home = unpaid = driven = metres = 0
    busy, last = sum(end - start for _, start, end in stops), len(stops) - 2
    for k, ((here, _, free), (there, needed, _)) in enumerate(pairwise(stops)):
        inside = [r for r, (a, b) in enumerate(rests) if free <= a and b <= needed and r not in placed]
        placed.update(inside)
        leg = instance.leg(tech.get("profile", "car"), here, there)
        if leg is None:
            faults.append(f"{who} has no way from {here} to {there}")
            continue
        setup = instance.setup(here, there) if k < last else 0
        takes = setup + (max(0, leg[0] - seconds(tech.get("commute", 0))) if k in (0, last) else leg[0])
        if free + takes + sum(rests[r][1] - rests[r][0] for r in inside) > needed:
            faults.append(f"{who} cannot get from {here} to {there} by {needed}")
        verdict.cost += instance.leg_cost(tech, leg)
        unpaid += sum(rests[r][1] - rests[r][0] for r in inside if 0 < k < last and tech["breaks"][r].get("unpaid"))
        leaves, home = needed - takes if k == 0 else leaves, free + takes
        driven, metres, busy = driven + leg[0], metres + leg[1], busy + setup + leg[0]
    if last > tech.get("max_tasks", math.inf) or metres > 1000 * tech.get("max_km", math.inf):
        faults.append(f"{who} has too many tasks or km")
    if driven > seconds(tech.get("max_driving", driven)):
        faults.append(f"{who} drives too long")
    duty = home - leaves - unpaid
    if duty > seconds(tech.get("max_duty", duty)):
        faults.append(f"{who} is on duty too long")
    verdict.duty[who, tech["day"]] += duty
    verdict.cost += tech.get("fixed_cost", 0) + tech.get("cost_per_hour", 0) * duty / 3600 + instance.balance_rate(tech) * busy**2
    if "overtime" in tech:
        verdict.cost += tech["overtime"]["cost_per_minute"] * max(0, home - seconds(tech["overtime"]["after"])) / 60
    if len(placed) < len(rests):
        faults.append(f"a break of {who} overlaps a task or lies outside the day")


def _judge_breaks(tech: Json, route: Json, faults: list[str]) -> list[tuple[int, int]]:
    wanted, taken = tech.get("breaks", []), route.get("breaks", [])
    if len(wanted) != len(taken):
        faults.append(f"{tech['id']} takes {len(taken)} of {len(wanted)} breaks")
    rests = []
    for rule, rest in zip(wanted, taken):
        start, (earliest, latest) = seconds(rest["start"]), map(seconds, rule["start_window"])
        if not earliest <= start <= latest:
            faults.append(f"a break of {tech['id']} starts outside its window")
        rests.append((start, start + seconds(rule["duration"])))
    if any(a < d and c < b for (a, b), (c, d) in combinations(rests, 2)):
        faults.append(f"two breaks of {tech['id']} overlap")
    return rests


def _judge_links(data: Json, done: dict[str, tuple[str, int, int]], faults: list[str]) -> None:
    for link in data.get("precedences", []):
        first, then = link["first"], link["then"]
        if then in done and first not in done:
            faults.append(f"{then} is done without {first}")
        elif then in done:
            latest = seconds(link["max_gap"]) if "max_gap" in link else math.inf
            if not seconds(link.get("min_gap", 0)) <= done[then][1] - done[first][2] <= latest:
                faults.append(f"{then} starts too soon or too long after {first}")
    for group in data.get("same_technician", []):
        if len({done[name][0] for name in group if name in done}) > 1:
            faults.append(f"{group} are split between technicians")
    for group in data.get("together", []):
        crews: dict[int, set[str]] = defaultdict(set)
        for name in group:
            if name in done:
                crews[done[name][1]].add(done[name][0])
        if crews and [len(crew) for crew in crews.values()] != [len(group)]:
            faults.append(f"{group} do not all start together, each with its own technician")

"""Synthetic days and weeks as firms have them: nearly all the work fits, so what counts is the cost of doing it."""

import random
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from rules import DAY, Json, seconds

HOUR = 3600
LUNCH = {"duration": "30m", "start_window": ["11:30", "13:30"]}
MORNING, AFTERNOON = (8 * HOUR, 12 * HOUR), (12 * HOUR, 16 * HOUR)
TRADES = ["gas", "plumbing", "electric", "oil"]


def clock(time: int) -> str:
    return f"{time // HOUR:02}:{time % HOUR // 60:02}"


class Firm:
    """A day being built, in a square of towns with open country between them."""

    def __init__(self, rng: random.Random, side_km: float, towns: int) -> None:
        self.rng, self.side = rng, side_km
        self.towns = [(rng.uniform(0, side_km), rng.uniform(0, side_km), rng.uniform(1, 3.5)) for _ in range(towns)]
        self.day: Json = {"format": "fieldday/1", "locations": [], "technicians": [], "tasks": []}

    def place(self) -> str:
        x, y, spread = self.rng.choice(self.towns)
        x, y = (self.rng.gauss(at, spread * (3 if self.rng.random() < 0.15 else 1)) for at in (x, y))
        name = f"place-{len(self.day['locations']) + 1}"
        self.day["locations"].append({"id": name, "lat": round(52.2 + y / 111.2, 5), "lon": round(-1.9 + x / 68.2, 5)})
        return name

    def technician(self, home: str | None = None, **rest: object) -> Json:
        home = home or self.place()
        tech = {"id": f"tech-{len(self.day['technicians']) + 1}", "start": home, "end": home, "hours": [["08:00", "17:00"]], **rest}
        self.day["technicians"].append(tech)
        return tech

    def task(self, minutes: int, place: str | None = None, **rest: object) -> Json:
        task = {"id": f"task-{len(self.day['tasks']) + 1}", "location": place or self.place(), "duration": f"{minutes}m", **rest}
        self.day["tasks"].append(task)
        return task

    def engineers(self, count: int) -> None:
        for k in range(count):
            trades = {TRADES[k % 2], *(trade for trade in TRADES if self.rng.random() < 0.55)}
            self.technician(skills=dict.fromkeys(sorted(trades), 1), breaks=[LUNCH])

    def job(self) -> Json:
        minutes = self.rng.choices([30, 45, 60, 90, 120], [4, 4, 4, 1.5, 0.5])[0]
        return self.task(minutes, skills={self.rng.choices(TRADES, [5, 3, 1.5, 0.5])[0]: 1})


def slot(period: tuple[int, int], day: int = 0) -> list[str]:
    return [clock(time + day * DAY) for time in period]


def heating(tasks: int, rng: random.Random) -> Json:
    """Engineers start from home and take lunch; most visits are promised for the morning or the afternoon."""
    firm = Firm(rng, 14 * tasks**0.25, max(3, round(tasks**0.5 / 1.5)))
    firm.engineers(round(tasks / 6))
    for _ in range(tasks):
        task = firm.job()
        if rng.random() < 0.6:
            task["start_windows"] = [slot(rng.choice([MORNING, AFTERNOON]))]
    return firm.day


def depot(rng: random.Random) -> Json:
    """Equal vans from one yard, each at a cost, and no windows."""
    firm = Firm(rng, 35, 9)
    yard = firm.place()
    for _ in range(45):
        firm.technician(yard, fixed_cost=120)
    for _ in range(300):
        firm.task(rng.choice([20, 30, 30, 45, 60]))
    return firm.day


def meters(rng: random.Random) -> Json:
    """Some sixty short stops a route, and no windows."""
    firm = Firm(rng, 9, 4)
    for _ in range(11):
        firm.technician(breaks=[LUNCH])
    for _ in range(600):
        firm.task(rng.choice([4, 5, 6]))
    return firm.day


def calls(rng: random.Random) -> Json:
    """Some twenty short calls a route, half of them within two hours."""
    firm = Firm(rng, 22, 6)
    for _ in range(22):
        firm.technician(breaks=[LUNCH])
    for _ in range(400):
        task, opens = firm.task(rng.choice([10, 15, 20])), rng.randrange(8, 15) * HOUR
        if rng.random() < 0.5:
            task["start_windows"] = [slot((opens, opens + 2 * HOUR))]
    return firm.day


def projects(rng: random.Random) -> Json:
    """Chains of four steps in different trades, paid only when the last is done. More are on offer than fit."""
    firm = Firm(rng, 30, 6)
    for k in range(20):
        firm.technician(skills={TRADES[k % 4]: 1, TRADES[(k + 1) % 4]: 1})
    firm.day["precedences"] = []
    for _ in range(60):
        site = firm.place()
        steps = [firm.task(rng.choice([30, 45, 60]), site, value=0, skills={trade: 1}) for trade in rng.sample(TRADES, 4)]
        steps[-1]["value"] = rng.randrange(2000, 5000, 100)
        firm.day["precedences"] += [{"first": a["id"], "then": b["id"]} for a, b in pairwise(steps)]
    return firm.day


def lifts(rng: random.Random) -> Json:
    """Two visits in five need two people at once."""
    firm = Firm(rng, 30, 6)
    for _ in range(36):
        firm.technician(breaks=[LUNCH])
    firm.day["together"] = []
    while len(firm.day["tasks"]) < 200:
        minutes, windows = rng.choice([30, 45, 60]), [slot(rng.choice([MORNING, AFTERNOON]))]
        task = firm.task(minutes, start_windows=windows)
        if rng.random() < 0.4:
            firm.day["together"].append([task["id"], firm.task(minutes, task["location"], start_windows=windows)["id"]])
    return firm.day


def heating_week(tasks: int, rng: random.Random) -> Json:
    """Monday to Friday: booked visits, repairs with a deadline, and services that can go on any day."""
    firm = Firm(rng, 14 * (tasks / 5) ** 0.25, max(3, round((tasks / 5) ** 0.5 / 1.5)))
    firm.engineers(round(tasks / 31))
    for k, tech in enumerate(firm.day["technicians"]):
        tech["shifts"] = [{"day": day} for day in range(4) if rng.random() < 0.93] + [{"day": 4, "hours": [["08:00", "15:00"]]}]
        if k % 5 == 4:
            tech["max_total_duty"] = "27h"
    for _ in range(tasks):
        task, draw = firm.job(), rng.random()
        if draw < 0.25:
            task |= {"start_windows": [slot(rng.choice([MORNING, AFTERNOON]), rng.randrange(5))], "value": 3000}
        elif draw < 0.55:
            task["deadline"] = {"day": rng.randrange(-1, 4), "cost_per_day": rng.choice([40, 100, 250])}
        elif draw < 0.7:
            task["windows"] = [slot((9 * HOUR, 15 * HOUR), day) for day in sorted(rng.sample(range(5), 2))]
    return firm.day | {"date": "2027-03-01"}


def care_week(rng: random.Random) -> Json:
    """Seven days of recurring calls. Carers are paid by the hour, and each client should see few faces."""
    firm = Firm(rng, 12, 4)
    for k in range(24):
        hours = [["07:00", "14:30"]] if k % 8 < 5 else [["14:30", "21:30"]]
        firm.technician(hours=hours, cost_per_hour=13, commute="20m", contracted=rng.choice(["0h", "0h", "16h"]), max_total_duty=rng.choice(["30h", "38h"]),
                        skills={"medication": int(k % 4 < 3)}, shifts=[{"day": d} for d in range(7) if (d + 3 * k) % 7 < 5])
    firm.day |= {"date": "2027-03-01", "currency": "GBP", "weights": {"travel": 0, "distance": 0.25}, "continuity": []}
    while len(firm.day["tasks"]) < 600:
        home, visits, needs = firm.place(), [], {"medication": int(rng.random() < 0.35)}
        days = rng.choices([range(7), range(5), (0, 2, 4), (1, 4)], [5, 2, 2, 1])[0]
        for hour in rng.sample([7.5, 9, 12, 16.5, 19], rng.choice([1, 1, 2, 3])):
            opens, minutes = int(hour * HOUR) + rng.choice([0, 1800]), rng.choice([30, 30, 45])
            visits += [firm.task(minutes, home, value=200, skills=needs, start_windows=[slot((opens, opens + 5400), day)]) for day in days]
        firm.day["continuity"].append({"tasks": [visit["id"] for visit in visits], "cost": 8})
    return firm.day


def add_pay(day: Json, rng: random.Random) -> None:
    """Put the day in money: wages by the hour, vans by the km, parking, a commute, and a patch to keep to."""
    day["currency"] = "GBP"
    day["weights"] = day.get("weights", {}) | {"travel": 0}
    middle = sorted(place["lon"] for place in day["locations"])[len(day["locations"]) // 2]
    side = {place["id"]: "west" if place["lon"] < middle else "east" for place in day["locations"]}
    for place in day["locations"]:
        if rng.random() < 0.4:
            place["setup"] = rng.choice(["5m", "10m"])
    for tech in day["technicians"]:
        tech |= {"cost_per_hour": rng.choice([18, 24, 24, 32]), "cost_per_km": rng.choice([0.2, 0.3]), "commute": rng.choice(["0m", "20m", "30m"]),
                 "territories": {"west": 10, "east": 10} | {side[tech["start"]]: 0}}
        if rng.random() < 0.15:
            tech["territories"] = {side[tech["start"]]: 0}
        if rng.random() < 0.3:
            tech["max_duty"] = rng.choice(["6h", "7h"])
        if rng.random() < 0.3:
            tech["contracted"] = "5h"
        if len(tech["hours"]) == 1 and rng.random() < 0.5:
            tech["breaks"] = [LUNCH]
            tech["overtime"] = {"after": clock(seconds(tech["hours"][0][1]) - HOUR), "cost_per_minute": 0.2}
    for task in day["tasks"]:
        task["territory"] = side[task["location"]]


def spread_over_days(day: Json, rng: random.Random) -> None:
    """Turn a small day into three, with every rule that ties days together."""
    add_pay(day, rng)
    day["date"] = "2027-03-01"
    for tech in day["technicians"]:
        tech["shifts"] = [{"day": d} for d in sorted(rng.sample(range(3), 2))]
        if rng.random() < 0.5:
            tech["shifts"][-1] |= {"hours": [["10:00", "14:30"]], "end": rng.choice(day["locations"])["id"]}
        if rng.random() < 0.5:
            tech["max_total_duty"] = "6h"
    for task in day["tasks"]:
        days = sorted(rng.sample(range(3), rng.choice([1, 2, 3])))
        task["windows"] = [[f"2027-03-0{d + 1}T{time}" for time in window] for d in days for window in task["windows"]]
        if "due" in task:
            task["due"] = f"2027-03-0{days[-1] + 1}T{task['due']}"
        if rng.random() < 0.5:
            task["deadline"] = {"day": rng.randrange(-1, 5), "cost_per_day": rng.choice([5, 30])}
    for link in day["precedences"][::2]:
        link["min_gap"] = "12h"
    day["continuity"] = [{"tasks": [task["id"] for task in rng.sample(day["tasks"], 3)], "cost": 25} for _ in range(2)]


FIRMS: dict[str, Callable[[random.Random], Json]] = {
    **{f"heating-{tasks}": partial(heating, tasks) for tasks in (40, 120, 500, 2000, 10000)},
    "depot-300": depot, "meters-600": meters, "calls-400": calls, "projects-240": projects, "lifts-200": lifts,
    **{f"heating-week-{tasks}": partial(heating_week, tasks) for tasks in (300, 2500)},
    "care-week-600": care_week,
}

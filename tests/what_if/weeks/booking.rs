//! Booking a call on one of several days.

use fieldday::{Booking, Offer, Period, Promise, Scenario};
use serde_json::json;

use super::{at, planned, task_key};

/// Ann passes the caller's door on Wednesday.
fn calling() -> Scenario {
    let tasks = json!([{"id": "A", "location": "c"}, {"id": "N", "deadline": {"day": 1, "cost_per_day": 5}}]);
    planned(json!({"tasks": tasks}), &[("Ann", 2, "A 56:30")])
}

fn days(offers: &[Offer]) -> Vec<u32> {
    offers.iter().map(|offer| offer.slot.day).collect()
}

#[test]
fn each_day_has_its_best_offer_and_one_day_has_several() {
    let (scenario, mut booking) = (calling(), Booking::new("N"));
    let offers = scenario.offers(&booking).unwrap();
    let gains: Vec<_> = offers.iter().map(|offer| (offer.slot.day, offer.slot.cost.change.round())).collect();
    assert_eq!(gains, [(2, 1005.0), (0, 990.0), (1, 990.0)]);

    booking.day = Some(1);
    assert_eq!(days(&scenario.offers(&booking).unwrap()), [1; 6]);
    booking.day = Some(3);
    let error = "Thu 4 Mar is after the last day that is planned, which is Wed 3 Mar.";
    assert_eq!(scenario.offers(&booking).unwrap_err().messages(), [error]);

    (booking.day, booking.is_daily) = (None, true);
    booking.wanted = Some(Period { from: at("13:00"), to: at("15:00") });
    let starts: Vec<_> = scenario.offers(&booking).unwrap().iter().map(|offer| offer.slot.start).collect();
    assert_eq!(starts, ["61:00", "13:00", "37:00"].map(at));
}

#[test]
fn a_promise_without_a_time_holds_the_day_until_the_next_booking_replaces_it() {
    let mut booking = Booking::new("N");
    booking.promise = Promise::Window;
    let booked = calling().offers(&booking).unwrap().remove(0).proposal.scenario;
    assert_eq!(task_key(&booked, "N", "start_windows"), json!([["48:00", "71:59"]]));

    let offers = booked.offers(&booking).unwrap();
    assert_eq!(days(&offers), [2, 0, 1]);
    assert_eq!(task_key(&offers[1].proposal.scenario, "N", "start_windows"), json!([["00:00", "23:59"]]));
}

#[test]
fn where_no_day_has_room_each_offers_to_displace() {
    let crew = json!([{"id": "Ann", "max_tasks": 1, "shifts": [{"day": 0}, {"day": 1}]}]);
    let tasks = json!([{"id": "A"}, {"id": "B", "value": 100}, {"id": "N"}]);
    let scenario =
        planned(json!({"technicians": crew, "tasks": tasks}), &[("Ann", 0, "A 08:10"), ("Ann", 1, "B 32:10")]);
    let offers = scenario.offers(&Booking::new("N")).unwrap();
    assert_eq!((days(&offers), offers.iter().all(|offer| offer.displaces)), (vec![1, 0], true));
}

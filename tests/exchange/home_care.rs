//! The home care benchmark's JSON.

use serde_json::json;

use super::{assert_refused, converted};

const FILE: &str = r#"{
  "name": "village", "distances": [[0, 5, 7.5], [5, 0, 3], [7, 3, 0]],
  "central_offices": [{"id": "office", "location": [12.5, 41.9]}],
  "services": [{"id": "wash", "default_duration": 30}, {"id": "feed", "default_duration": 15}],
  "caregivers": [{"id": "c1", "abilities": ["wash", "feed"]}],
  "patients": [
    {"id": "p1", "location": [12.6, 41.8], "time_window": [60.0, 120.0],
     "required_caregivers": [{"service": "wash", "duration": 45}, {"service": "feed"}],
     "synchronization": {"type": "sequential", "distance": [15, 60]}},
    {"id": "p2", "location": [12.4, 41.8], "time_window": [0, 30],
     "required_caregivers": [{"service": "wash"}, {"service": "feed"}], "synchronization": {"type": "simultaneous"}}
  ]
}"#;

#[test]
fn each_service_is_a_task_whose_lateness_and_gaps_count_from_its_end() {
    let (day, _) = converted(FILE);
    assert_eq!(
        day["tasks"][1],
        json!({"id": "p1-feed", "location": "p1", "duration": "15m", "start_windows": [["01:00", "48:00"]],
            "value": 0.0, "required": true, "due": "02:15", "skills": {"feed": 1}})
    );
    assert_eq!(
        day["precedences"],
        json!([{"first": "p1-wash", "then": "p1-feed", "min_gap": "-30m", "max_gap": "15m"}])
    );
    assert_eq!(day["together"], json!([["p2-wash", "p2-feed"]]));
    assert_eq!(day["travel"]["car"]["durations"][0], json!([0, 300, 450]));
    assert_eq!(day["locations"][0], json!({"id": "office", "lat": 41.9, "lon": 12.5}));
    assert_eq!(converted(&FILE.replace("41.9", "95")).0["locations"][0], json!({"id": "office", "x": 12.5, "y": 95.0}));
}

#[test]
fn what_cannot_be_meant_or_modelled_is_refused_by_name() {
    for (from, to, words) in [
        (r#""abilities""#, r#""working_shift": [0, 60], "abilities""#, "working_shift"),
        (r#"{"service": "feed"}"#, r#"{"service": "sing"}"#, "sing"),
        (r#"{"service": "feed"}"#, r#"{"service": "wash"}"#, "\"p1-wash\""),
        ("[7, 3, 0]", "[7, 3]", "distances[2]: has 2 entries"),
        ("[15, 60]", "[60, 15]", "ends before it begins"),
        ("simultaneous", "whenever", "whenever"),
        (r#""id": "p2""#, r#""id": "office""#, "the office has this id"),
    ] {
        assert_refused(&FILE.replace(from, to), words);
    }
}

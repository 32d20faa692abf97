//! VRPLIB beyond one depot with windows: longest durations, vehicles that differ, matrices, and no windows.

use serde_json::{Value, json};

use super::{assert_refused, converted};
use crate::support::solve;

const DEPOTS: &str = "NAME: two yards
TYPE: MDVRPTW
EDGE_WEIGHT_TYPE: EUC_2D
DIMENSION: 4
VEHICLES: 3
VEHICLES_MAX_DURATION: 45.5
NODE_COORD_SECTION
1 0 0
2 10 0
3 1 1
4 10 4
TIME_WINDOW_SECTION
1 0 600
2 60 480
3 30 90
4 0 500
CAPACITY_SECTION
1 10
3 30
2 20
VEHICLES_DEPOT_SECTION
1 1
2 2
3 2
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3 4
2 4
3
DEPOT_SECTION
1
2
EOF
";

const CVRP: &str = "NAME : three drops
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 2 2
4 -1 -1
DEMAND_SECTION
1 0
2 5
3 5
4 5
DEPOT_SECTION
 1
 -1
EOF
";

fn explicit(format: &str, entries: &str) -> String {
    format!("DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{entries}\n")
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

fn first_row(day: &Value) -> &Value {
    &day["travel"]["car"]["durations"][0]
}

#[test]
fn each_vehicle_has_its_depot_capacity_clients_and_longest_duty() {
    let (day, warnings) = converted(DEPOTS);
    assert_eq!(
        day["technicians"][1],
        json!({"id": "v1", "hours": [["01:00", "08:00"]], "start": "1", "end": "1", "capacity": 20, "max_duty": "45m30s"})
    );
    assert_eq!(column(&day["tasks"], "id"), json!(["2", "3"]));
    assert_eq!(column(&day["tasks"], "banned"), json!([["v1", "v2"], ["v2"]]));
    assert_eq!(first_row(&day), &json!([0, 600, 84, 646]));
    assert!(warnings.contains("rounded down to the second") && warnings.lines().count() == 1, "{warnings}");
    assert_eq!(converted(&DEPOTS.replace("VEHICLES: 3\n", "")).0, day);
}

#[test]
fn limits_and_costs_are_for_all_vehicles_or_for_each() {
    let each = "VEHICLES_MAX_DISTANCE: 30\nVEHICLES_MAX_DURATION_SECTION\n1 60\n2 90\n3 1e12\n\
                VEHICLES_FIXED_COST_SECTION\n1 0\n2 7.5\n3 8";
    let (day, _) = converted(&DEPOTS.replace("VEHICLES_MAX_DURATION: 45.5", each));
    assert_eq!(column(&day["technicians"], "max_duty"), json!(["1h", "1h30m", "277777h46m40s"]));
    assert_eq!(column(&day["technicians"], "max_driving"), json!(["30m", "30m", "30m"]));
    assert_eq!(column(&day["technicians"], "fixed_cost"), json!([null, 7.5, 8.0]));

    let (day, warnings) = converted(&CVRP.replace("CAPACITY", "DISTANCE : 200\nSERVICE_TIME : 10\nCAPACITY"));
    assert_eq!(json!([day["technicians"][0]["max_duty"], day["tasks"][0]["duration"]]), json!(["3h20m", "10m"]));
    assert!(warnings.contains("DISTANCE is taken as a route's longest duration"), "{warnings}");
}

#[test]
fn vehicles_without_a_depot_are_dealt_out() {
    let two_depots = CVRP.replace(" -1\nEOF", "4 -1");
    let (day, warnings) = converted(&two_depots);
    assert_eq!((column(&day["technicians"], "start"), &*warnings), (json!(["0", "3", "0", "3"]), ""));
    let (day, warnings) = converted(&two_depots.replace("CAPACITY", "VEHICLES : 3\nCAPACITY"));
    assert_eq!(column(&day["technicians"], "start"), json!(["0", "3", "0"]));
    assert!(warnings.contains("dealt out"), "{warnings}");
}

#[test]
fn without_windows_whole_points_have_whole_distances_and_any_time_will_do() {
    let (day, warnings) = converted(CVRP);
    assert_eq!((first_row(&day), &*warnings), (&json!([0, 300, 180, 60]), ""));
    assert_eq!(column(&day["technicians"], "hours"), json!(vec![[["00:00", "24:00"]]; 3]));
    assert_eq!(day["tasks"][0]["start_windows"], json!(null));
    assert_eq!(solve(&day).objective, -(5.0 + 2.0 + 3.0) - 2.0);

    let (day, _) = converted(&CVRP.replace("4 -1 -1", "4 -0.25 0"));
    assert_eq!(first_row(&day), &json!([0, 300, 169, 15]));
    let (day, warnings) = converted(&CVRP.replace("2 3 4", "2 600 800"));
    assert_eq!(day["technicians"][0]["hours"], json!([["00:00", "72:00"]]));
    assert!(!warnings.contains("nobody goes home"), "{warnings}");
    assert!(converted(&CVRP.replace(": CVRP", ": CVRPTW")).1.contains("no TIME_WINDOW_SECTION"));
    assert!(converted(&CVRP.replace(": CVRP", ": SDVRP")).1.contains("no delivery is split"));
}

#[test]
fn every_layout_of_a_matrix_gives_the_same_travel_wherever_its_lines_break() {
    let expected = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]].map(|row| row.map(|units| 60 * units));
    for (format, entries) in [
        ("FULL_MATRIX", "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3\n0 4 5\n0 6\n0"),
        ("LOWER_DIAG_ROW", "0\n1 0\n2 4 0\n3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4\n# A remark.\n\n5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4\n0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ] {
        let (day, warnings) = converted(&explicit(format, entries));
        assert_eq!((&day["travel"]["car"]["durations"], &*warnings), (&json!(expected), ""), "{format}");
        assert_eq!(day["locations"][0], json!({"id": "0"}));
    }
}

#[test]
fn a_full_matrix_may_be_asymmetric_and_have_points_for_the_map() {
    let entries =
        "9999 1 2.5 3.001\n7 9999 4 5\n2 4 9999 6\n3 5 6 9999\nDISPLAY_DATA_SECTION\n1 5 6\n2 0 0\n3 0 1\n4 1 0";
    let (day, warnings) = converted(&explicit("FULL_MATRIX", entries));
    assert_eq!(json!([first_row(&day), day["travel"]["car"]["durations"][1][0]]), json!([[0, 60, 150, 180], 420]));
    assert_eq!(day["locations"][0], json!({"id": "0", "x": 5.0, "y": 6.0}));
    assert!(warnings.contains("diagonal") && warnings.contains("matrix is rounded"), "{warnings}");
}

#[test]
fn large_numbers_get_a_shorter_unit_and_keep_their_objective() {
    let windows = "TIME_WINDOW_SECTION\n1 0 43200\n2 3600 7200\n3 0 43200\n4 0 43200";
    let (day, warnings) = converted(&explicit("UPPER_ROW", &format!("100 200 300 100 200 100\n{windows}")));
    assert_eq!(day["tasks"][0]["start_windows"], json!([["01:00", "02:00"]]));
    assert!(warnings.contains("is taken as 1s"), "{warnings}");
    assert_eq!(solve(&day).objective, -600.0);

    let (day, _) = converted(&explicit("UPPER_ROW", "10000.5 20000 30000 10000 20000 10000"));
    assert_eq!(json!([first_row(&day)[1], day["weights"]["travel"]]), json!([100_005, 6.0]));
    let (_, warnings) = converted(&explicit("UPPER_ROW", "1 1 1 1 1 4294967295"));
    assert!(warnings.contains("at most 1209600 units"), "{warnings}");
}

#[test]
fn what_cannot_be_meant_is_refused_with_its_line() {
    let matrix = &*explicit("UPPER_ROW", "1 2 3\n4 5\n6");
    for (text, from, to, words) in [
        (DEPOTS, "45.5", "-1", "line 6: VEHICLES_MAX_DURATION is \"-1\""),
        (DEPOTS, "VEHICLES: 3", "VEHICLES: 4", "CAPACITY_SECTION has fewer rows than VEHICLES, 4"),
        (DEPOTS, "VEHICLES: 3", "CAPACITY: 3", "there is a CAPACITY_SECTION too"),
        (DEPOTS, "VEHICLES: 3", "DISTANCE: 3", "limits the same"),
        (DEPOTS, "3 2\n", "3 4\n", "line 24: the depot is \"4\", which is not in DEPOT_SECTION"),
        (DEPOTS, "2 4\n", "2 5\n", "line 27: the node is \"5\", but must be from 1 to 4"),
        (DEPOTS, "2 4\n", "1 4\n", "line 27: the vehicle is \"1\", as in an earlier row"),
        (DEPOTS, "2\nEOF", "1", "lists twice"),
        (DEPOTS, "4\nVEHICLES: 3", "6001\nVEHICLES: 5000", "nodes times vehicles may come to 4000000"),
        (CVRP, "EUC_2D", "GEO", "It may be: EUC_2D, EXPLICIT"),
        (CVRP, "EUC_2D", "EXPLICIT", "EDGE_WEIGHT_SECTION is missing"),
        (matrix, "EXPLICIT", "EUC_2D", "Make it EXPLICIT"),
        (matrix, "UPPER_ROW", "FUNCTION", "needs its layout"),
        (matrix, "UPPER_ROW", "DIAGONAL", "It may be: FULL_MATRIX"),
        (matrix, "EDGE_WEIGHT_FORMAT", "COMMENT", "EDGE_WEIGHT_FORMAT is missing"),
        (
            matrix,
            "DIMENSION: 4",
            "DIMENSION: 6001",
            "has 6 numbers, but UPPER_ROW with a DIMENSION of 6001 has 18003000",
        ),
        (matrix, "4 5", "4 -5", "line 6: the distance is \"-5\""),
    ] {
        assert_refused(&text.replace(from, to), words);
    }
}

#[test]
fn a_file_without_any_one_line_or_cut_anywhere_is_read_or_refused_with_a_message() {
    for text in [DEPOTS, CVRP, &explicit("LOWER_ROW", "1\n2 4\n3 5 6")] {
        let cut = (1..text.len()).map(|end| text[..end].to_owned());
        for damaged in cut.chain(text.split_inclusive('\n').map(|line| text.replacen(line, "", 1))) {
            let read = fieldday::read_files(&[super::file("in.vrp", &*damaged)]);
            assert!(read.err().is_none_or(|errors| !errors.messages().is_empty()), "{damaged}");
        }
    }
}

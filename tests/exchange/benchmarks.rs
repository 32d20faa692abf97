//! Solomon's text and VRPLIB.

use fieldday::{FileKind, read_files};
use serde_json::json;

use super::{assert_refused, converted, file};

const SOLOMON: &str = "TINY

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0     0      0      0     600      0
    1      3     4     10     30      90     15
    2      1     1     20      0     500     15
";

const VRPLIB: &str = "NAME : TINY
TYPE : VRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 50
SERVICE_TIME : 15
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 1 1
DEMAND_SECTION
1 0
3 20
2 10
TIME_WINDOW_SECTION
1 0 600
2 30 90
3 0 500
DEPOT_SECTION
1
-1
EOF
";

#[test]
fn a_unit_is_a_minute_and_distances_are_cut_to_one_decimal() {
    let (day, warnings) = converted(VRPLIB);
    assert_eq!(day["travel"], json!({"car": {"durations": [[0, 300, 84], [300, 0, 216], [84, 216, 0]]}}));
    assert_eq!(
        day["tasks"][0],
        json!({"id": "1", "location": "1", "duration": "15m", "start_windows": [["00:30", "01:30"]], "value": 0.0,
            "required": true, "load": 10})
    );
    assert_eq!(
        day["technicians"][1],
        json!({"id": "v1", "hours": [["00:00", "10:00"]], "start": "0", "end": "0", "capacity": 50})
    );
    assert_eq!(warnings, "");
}

#[test]
fn solomons_text_means_the_same_as_its_twin_however_it_is_saved() {
    let twin = read_files(&[file("a", VRPLIB)]).unwrap();
    for text in [SOLOMON, VRPLIB] {
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let saved =
            [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.replace(' ', "\t"), format!("\u{feff}{text}")];
        for bytes in saved.map(String::into_bytes).into_iter().chain([utf16]) {
            assert_eq!(read_files(&[file("day.txt", bytes)]).unwrap(), twin);
        }
    }
}

#[test]
fn prizes_make_customers_optional_and_the_depot_may_be_any_node() {
    let (day, _) = converted(&VRPLIB.replace("DEPOT_SECTION\n1", "PRIZE_SECTION\n1 70\n2 8\n3 0\nDEPOT_SECTION\n3"));
    let task = &day["tasks"][0];
    assert_eq!(json!([task["id"], task["value"], task["required"]]), json!(["0", 70.0, null]));
    assert_eq!(day["technicians"][0]["start"], "2");
}

#[test]
fn what_cannot_be_meant_or_modelled_is_refused_by_name() {
    for (text, from, to, words) in [
        (VRPLIB, "DIMENSION : 3", "DIMENSION : 4000000000", "must be from 1 to 6001"),
        (VRPLIB, "VEHICLES : 2", "VEHICLES : 1e12", "must be from 0 to 5000"),
        (VRPLIB, "DEMAND_SECTION", "BACKHAUL_SECTION", "\"BACKHAUL_SECTION\" cannot be modelled"),
        (VRPLIB, "3 1 1\n", "", "NODE_COORD_SECTION has fewer rows"),
        (VRPLIB, "3 20", "2 20", "line 15: the node is \"2\", as in an earlier row"),
        (VRPLIB, "2 3 4", "2 3 NaN", "line 10: y is \"NaN\""),
        (VRPLIB, "NODE_COORD_SECTION", "EOF", "NODE_COORD_SECTION is missing"),
        (SOLOMON, "30      90", "90 30", "line 11: the due time is \"30\", before the ready time"),
        (SOLOMON, "500     15", "500", "must be 7 numbers"),
        (SOLOMON, "    2      1", "1 1", "as in an earlier row"),
        (SOLOMON, "  2         50", "", "capacity of the vehicles are missing"),
    ] {
        assert_refused(&text.replace(from, to), words);
    }
    let crowd: String = (3..7000).map(|number| format!("{number} 0 0 0 0 1 0\n")).collect();
    assert_refused(&(SOLOMON.to_owned() + &crowd), "limit of 6001");
}

#[test]
fn a_files_contents_tell_its_kind_before_its_name() {
    for (name, bytes, kind) in [
        ("day.csv", &b"\xEF\xBB\xBF {"[..], FileKind::Json),
        ("day.json", b"[", FileKind::Json),
        ("day.json", b"PK\x03\x04", FileKind::Sheet),
        ("jobs.txt", b"vehicle\tcustomer\n", FileKind::Sheet),
        ("roads", b"\0\0\0\x0d\x0a\x09OSMHeader", FileKind::Roads),
        ("day.csv", SOLOMON.as_bytes(), FileKind::Solomon),
    ] {
        assert_eq!(file(name, bytes).kind(), kind, "{name}");
    }
    let errors = read_files(&[file("jobs.csv", "id,duration"), file("a.vrp", VRPLIB)]).unwrap_err();
    assert!(errors.to_string().starts_with("a.vrp holds a whole day"), "{errors}");
}

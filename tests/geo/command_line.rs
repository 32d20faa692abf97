//! Roads through the built program.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::map::{day_file, river_town};
use super::mock::Server;
use super::osrm::mock;

/// The exit status, the JSON written and the messages, with `day.json` and `town.osm.pbf` at hand.
fn run(line: &str) -> (i32, Value, String) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("day.json"), day_file(&["car"], &[(0, 0), (200, 0), (9000, 0)]).to_string()).unwrap();
    fs::write(folder.path().join("town.osm.pbf"), river_town().extract(true)).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fieldday"));
    let output = command.args(line.split(' ')).current_dir(folder.path()).env("NO_PROXY", "*").output().unwrap();
    let written = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code().unwrap(), written, String::from_utf8(output.stderr).unwrap())
}

fn serve(answer: fn(&str) -> (u16, Value)) -> String {
    Server::new(move |url, _| Some(answer(url)).map(|(status, body)| (format!("{status} Mock"), body.to_string())))
        .address
}

#[test]
fn an_osrm_server_that_is_busy_or_hangs_is_asked_again() {
    let server = Server::new(|url, earlier| match earlier {
        0 => Some(("429 Busy\r\nRetry-After: 0".to_owned(), String::new())),
        1 => None,
        _ => Some(("200 OK".to_owned(), mock(url, 100).1.to_string())),
    });
    let (status, day, _) = run(&format!("convert day.json --server-timeout 1 --osrm {}", server.address));
    assert_eq!((status, &day["travel"]["car"]["durations"][1][0], server.requests().len()), (0, &json!(400), 3));
}

#[test]
fn convert_and_solve_take_an_extract_beside_the_day() {
    let (status, day, messages) = run("convert town.osm.pbf day.json");
    assert_eq!((status, &day["travel"]["car"]["distances"][0][1]), (0, &json!(4200)));
    assert!(messages.starts_with("warning: location \"s2\" is 8.2 km from the nearest road"), "{messages}");
    let (status, plan, _) = run("solve day.json town.osm.pbf --threads 1");
    assert_eq!((status, &plan["status"]), (0, &json!("optimal")));
    assert_ne!(plan["objective"], run("solve day.json --threads 1").1["objective"]);
}

#[test]
fn a_named_server_fills_the_matrices_or_its_error_is_shown() {
    let address = serve(|url| mock(url, 2));
    let (status, day, _) = run(&format!("convert day.json --osrm {address} --osrm-table-limit 3"));
    assert_eq!((status, &day["travel"]["car"]["durations"][1]), (0, &json!([400, 0, 8800])));

    let (status, _, messages) = run(&format!("convert day.json town.osm.pbf --osrm {address}"));
    assert_eq!((status, messages.as_str()), (2, "error: give either town.osm.pbf or --osrm, not both.\n"));
    let (status, _, messages) =
        run(&format!("convert day.json --osrm {}", serve(|_| (400, json!({"code": "NoTable"})))));
    assert!(status == 2 && messages.starts_with("error: --osrm: the server answered NoTable."), "{messages}");
}

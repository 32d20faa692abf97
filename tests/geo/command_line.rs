//! Roads through the built program.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Command;
use std::{fs, thread};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::map::{day_file, river_town};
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

/// The address of a mock server on this computer, which lasts as long as the tests.
fn serve(answer: fn(&str) -> (u16, Value)) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let (status, body) = answer(head[0].split(' ').nth(1).unwrap());
            write!(stream, "HTTP/1.1 {status} Mock\r\nConnection: close\r\n\r\n{body}").unwrap();
        }
    });
    address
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

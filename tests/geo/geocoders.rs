//! Geocoding servers, and the patience that all servers get.

use std::fs;
use std::process::Command;
use std::time::Duration;

use fieldday::geo::{Client, Geocoded, Geocoder, Response, Service, Session};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::mock::Server;

const BRON: (f64, f64) = (45.735, 4.91);

/// One house, as each server documents its reply.
fn reply(service: &str, (lat, lon): (f64, f64), number: &str, street: &str) -> String {
    let feature = |properties: Value| {
        let feature = json!({"type": "Feature", "geometry": {"type": "Point", "coordinates": [lon, lat]}, "properties": properties});
        json!({"type": "FeatureCollection", "features": [feature]})
    };
    let label = format!("{number} {street}, Bron");
    match service {
        "photon" => feature(json!({"type": "house", "housenumber": number, "street": street, "city": "Bron"})),
        "pelias" => feature(
            json!({"layer": "address", "match_type": "exact", "housenumber": number, "street": street, "label": label}),
        ),
        _ => json!([{
            "lat": lat.to_string(), "lon": lon.to_string(), "place_rank": 30, "display_name": label,
            "address": {"house_number": number, "road": street, "town": "Bron"},
        }]),
    }
    .to_string()
}

fn ok(body: String) -> Option<(String, String)> {
    Some(("200 OK".to_owned(), body))
}

/// Converts two rows of one address. Gives the exit status, their place and the messages.
fn convert(folder: &TempDir, flags: &str) -> (i32, Value, String) {
    fs::write(folder.path().join("crew.csv"), "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00").unwrap();
    let jobs = "id;name;duration;address\nA;Ms Roy;30;12 rue Haute, Bron\nB;Mr Roy;30;12 RUE HAUTE, BRON";
    fs::write(folder.path().join("jobs.csv"), jobs).unwrap();
    let line = format!("convert crew.csv jobs.csv --geocoder-cache kept/answers.json {flags}");
    let mut command = Command::new(env!("CARGO_BIN_EXE_fieldday"));
    let output = command.args(line.split(' ')).current_dir(folder.path()).env("NO_PROXY", "*").output().unwrap();
    let day: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code().unwrap(), day["locations"][1].clone(), String::from_utf8(output.stderr).unwrap())
}

fn ask_photon(server: &Server) -> (i32, Value, String) {
    convert(&TempDir::new().unwrap(), &format!("--server-timeout 1 --photon {}", server.address))
}

#[test]
fn each_kind_of_server_is_sent_the_address_alone_and_once() {
    for (service, path, request) in [
        ("photon", "/api/", "/api?q=12+rue+Haute%2C+Bron&limit=5 "),
        ("pelias", "/v1?api_key=K", "/v1/search?api_key=K&text=12+rue+Haute%2C+Bron&size=5 "),
        ("nominatim", "", "/search?q=12+rue+Haute%2C+Bron&limit=5&format=jsonv2&addressdetails=1 "),
    ] {
        let (folder, server) =
            (TempDir::new().unwrap(), Server::new(move |_, _| ok(reply(service, BRON, "12", "Rue Haute"))));
        let flags = format!("--{service} {}{path}", server.address);
        let (status, place, said) = convert(&folder, &flags);
        assert_eq!((status, &place["lat"], &place["precision"]), (0, &json!(BRON.0), &json!("house")), "{said}");
        assert!(
            said.starts_with(&format!("One address goes to {}", server.address)) && !said.contains("api_key"),
            "{said}"
        );
        assert_eq!(convert(&folder, &flags), (0, place, String::new()));
        let [head] = &server.requests()[..] else { panic!("{:?}", server.requests()) };
        assert!(head.starts_with(&format!("GET {request}")) && head.contains("user-agent: fieldday/"), "{head}");
    }
}

#[test]
fn a_fault_that_passes_is_waited_out() {
    for fault in [Some("429 Busy\r\nRetry-After: 0"), Some("503 Down\r\nRetry-After: 0"), Some("200 OK"), None] {
        let server = Server::new(move |_, earlier| match earlier {
            0 => fault.map(|status| (status.to_owned(), String::new())),
            _ => ok(reply("photon", BRON, "12", "Rue Haute")),
        });
        let (status, place, said) = ask_photon(&server);
        assert_eq!((status, &place["precision"], server.requests().len()), (0, &json!("house"), 2), "{said}");
    }
}

#[test]
fn a_fault_that_lasts_is_named() {
    for (fault, requests, expected) in [
        (Some("429 Busy\r\nRetry-After: 3600"), 1, "asks to wait 60 minutes"),
        (Some("429 Busy\r\nRetry-After: 0"), 4, "too many requests"),
        (Some("503 Down\r\nRetry-After: 0"), 4, "HTTP 503"),
        (Some("200 OK\r\nRetry-After: 0"), 4, "an empty reply"),
        (Some("404 Lost"), 1, "that of a Photon server"),
        (None, 2, "did not answer within 1 s"),
    ] {
        let server = Server::new(move |_, _| fault.map(|status| (status.to_owned(), String::new())));
        let (status, _, said) = ask_photon(&server);
        assert!((status, server.requests().len()) == (2, requests) && said.contains(expected), "{said}");
    }
}

#[test]
fn a_match_that_is_far_off_missing_or_another_house_is_not_taken_for_the_door() {
    for (body, precision, expected) in [
        (reply("photon", (48.85, 2.35), "12", "Rue Haute"), "town", "is found only far away"),
        (json!({"features": []}).to_string(), "town", "is not found. It is placed by its town"),
        (reply("photon", BRON, "14", "Rue Haute"), "street", "is not mapped as a house"),
        (reply("photon", BRON, "12", "Rue Basse"), "street", "is perhaps Rue Basse 12, Bron"),
    ] {
        let (status, place, said) = ask_photon(&Server::new(move |_, _| ok(body.clone())));
        assert_eq!(
            (status, &place["precision"], &place["approximate"]),
            (0, &json!(precision), &json!(true)),
            "{said}"
        );
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_public_server_is_asked_once_a_second_and_as_late_as_it_says() {
    let waits = |url: &str, responses: &[(u16, Option<&str>)]| {
        let addresses = ["1 High St", "2 High St"].map(str::to_owned);
        let mut geocoder = Geocoder::new(Service::Nominatim, url, &addresses, Geocoded::default()).unwrap();
        let (mut session, now) = (Session::default(), Duration::from_secs(784_111_777));
        let wait = |&(status, header): &(u16, Option<&str>)| {
            let response = Response::Answer { status, retry_after: header.map(str::to_owned), body: b"[]".to_vec() };
            session.take(&mut geocoder, response, now).unwrap().as_secs()
        };
        let waits: Vec<u64> = responses.iter().map(wait).collect();
        assert_eq!(geocoder.request(), None);
        waits
    };
    let date = Some("Sun, 06 Nov 1994 08:50:07 GMT");
    let responses = [(503, None), (503, None), (429, Some("7")), (200, None), (429, date), (200, None)];
    assert_eq!(waits("https://geocoder.invalid", &responses), [1, 2, 7, 1, 30, 0]);
    assert_eq!(waits("http://192.168.1.9:8080", &[(200, None); 2]), [0, 0]);
}

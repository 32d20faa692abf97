//! The conversation with an OSRM server, against a mock.

use fieldday::Day;
use fieldday::geo::{GeoError, Measured, Osrm};
use serde_json::{Value, json};

use super::map::{METRES_PER_DEGREE, Spot, day, matrix};

const ADDRESS: &str = "http://osrm.invalid";

/// Answers for sites on the equator: a second for each metre east, two for each metre west, and no way to 666 m.
pub(crate) fn mock(url: &str, table_limit: usize) -> (u16, Value) {
    let (path, query) = url.split_once('?').unwrap();
    let east = |pair: &str| (pair.split(',').next().unwrap().parse::<f64>().unwrap() * METRES_PER_DEGREE).round();
    let sites: Vec<f64> = path.rsplit('/').next().unwrap().split(';').map(east).collect();
    if sites.len() < 2 {
        return (400, json!({"code": "InvalidOptions"}));
    }
    let [sources, destinations] = ["sources=", "destinations="].map(|key| {
        let indices = query.split('&').find_map(|option| option.strip_prefix(key)).unwrap();
        indices.split(';').map(|index| sites[index.parse::<usize>().unwrap()]).collect::<Vec<_>>()
    });
    if sources.len() * destinations.len() > table_limit * table_limit {
        return (400, json!({"code": "TooBig", "message": "Too many table coordinates"}));
    }
    let table = |entry: fn(f64) -> f64| -> Value {
        let row = |from: &f64| destinations.iter().map(|&to| json!((to != 666.0).then(|| entry(to - from)))).collect();
        sources.iter().map(row).collect::<Vec<Value>>().into()
    };
    let answer = json!({
        "code": "Ok",
        "durations": table(|east| east.max(-2.0 * east) + 0.3),
        "distances": table(f64::abs),
        "sources": sources.iter().map(|&east| json!({"distance": if east == 9000.0 { 2500.0 } else { 4.0 }})).collect::<Value>(),
    });
    (200, answer)
}

fn converse(mut osrm: Osrm, mut server: impl FnMut(&str) -> (u16, Value)) -> Result<Measured, GeoError> {
    while let Some(url) = osrm.request() {
        assert!(url.len() < 8000 && (0.0..1.0).contains(&osrm.share_done()));
        let (status, answer) = server(&url);
        osrm.receive(status, answer.to_string().as_bytes())?;
    }
    Ok(osrm.finish())
}

fn along(easts: impl IntoIterator<Item = i32>) -> Day {
    day(&["car"], &easts.into_iter().map(|east| (east, 0)).collect::<Vec<Spot>>())
}

fn ask(day: &Day, server: impl FnMut(&str) -> (u16, Value)) -> Result<Measured, GeoError> {
    converse(Osrm::new(ADDRESS, Osrm::TABLE_LIMIT, day).unwrap(), server)
}

#[test]
fn blocks_of_any_size_fill_the_same_matrices() {
    for (size, limit, servers_limit) in [(1, 2, 2), (7, 2, 2), (7, 5, 5), (7, 7, 7), (23, 100, 6), (300, 1000, 1000)] {
        let (day, mut refusals) = (along((0..size).map(|site| site * 10)), 0);
        let measured = converse(Osrm::new(ADDRESS, limit, &day).unwrap(), |url| {
            let answer = mock(url, servers_limit);
            refusals += usize::from(answer.0 != 200);
            answer
        });
        let seconds = |from: i32, to: i32| Some((10 * (to - from)).max(20 * (from - to)) as u32);
        let expected: Vec<Vec<_>> = (0..size).map(|from| (0..size).map(|to| seconds(from, to)).collect()).collect();
        assert_eq!(matrix(&measured.unwrap().day, "car", "durations"), expected);
        assert_eq!(refusals > 0, servers_limit < limit, "{size} sites, {limit} at a time");
    }
}

#[test]
fn a_block_is_as_large_as_the_limit_allows() {
    let mut requests = 0;
    ask(&along(0..200), |url| (requests += 1, mock(url, 100)).1).unwrap();
    assert_eq!(requests, 4);
}

#[test]
fn a_server_of_another_region_is_refused() {
    for sources in [json!({"distance": 812_000.0}), json!({"location": [7.3, 0.0]})] {
        let answer = json!({"code": "Ok", "durations": [[0, 0], [0, 0]], "sources": [sources, sources]});
        let error = ask(&along([0, 10]), |_| (200, answer.clone())).unwrap_err().to_string();
        assert!(error.contains("\"s0\" by 812 km") && error.contains("another region"), "{error}");
    }
}

#[test]
fn null_is_no_way_and_a_far_site_gets_a_warning() {
    let measured = ask(&along([0, 666, 9000]), |url| mock(url, 100)).unwrap();
    assert_eq!(matrix(&measured.day, "car", "durations")[0], [Some(0), None, Some(9000)]);
    let [far, hole] = &measured.warnings[..] else { panic!("{:?}", measured.warnings) };
    assert!(far.contains("\"s2\" is 2.5 km from the nearest road") && hole.contains("from location \"s0\" to \"s1\""));
}

#[test]
fn a_server_without_distances_still_gives_times() {
    let measured = ask(&along([0, 1000]), |url| match url.contains("distance") {
        true => (400, json!({"code": "NotImplemented"})),
        false => (200, json!({"code": "Ok", "durations": [[0, 70], [-0.2, 0]]})),
    });
    let Measured { day, warnings, .. } = measured.unwrap();
    assert_eq!(matrix(&day, "car", "durations"), [[Some(0), Some(70)], [Some(0), Some(0)]]);
    assert_eq!(matrix(&day, "car", "distances")[0][1], Some(1300));
    assert!(warnings[0].contains("without distances"));
}

#[test]
fn each_failure_says_its_cause() {
    for (status, answer, expected) in [
        (400, json!({"code": "NoSegment", "message": "No segment for coordinate 1"}), "probably \"s1\""),
        (400, json!({"code": "NoTable"}), "NoTable. It found no route"),
        (400, json!({"code": "InvalidQuery", "message": "Malformed"}), "InvalidQuery (Malformed)"),
        (400, json!({"code": "TooBig"}), "even one pair"),
        (414, json!("too long"), "even one pair"),
        (429, json!({"message": "Slow down"}), "too many requests"),
        (502, json!("<html>"), "HTTP 502"),
        (200, json!("<html>"), "that of an OSRM server"),
        (200, json!({"code": "Ok", "durations": [[0]]}), "not the table of 2 by 2"),
    ] {
        let error = ask(&along([0, 10]), |_| (status, answer.clone())).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn an_address_is_checked_and_may_name_the_mode() {
    let day = day(&["bike"], &[(0, 0), (111, 0)]);
    let request = |address| Osrm::new(address, 100, &day).map(|osrm| osrm.request().unwrap());
    let rest =
        "table/v1/bike/0.000000,0.000000;0.000998,0.000000?sources=0;1&destinations=0;1&annotations=duration,distance";
    assert_eq!(request(" https://osrm.invalid/{profile}/ "), Ok(format!("https://osrm.invalid/bike/{rest}")));
    assert_eq!(request("http://osrm.invalid/table/v1/driving/"), Ok(format!("{ADDRESS}/{rest}")));
    assert!(["", "osrm.invalid", "ftp://osrm.invalid", "http://"].map(request).iter().all(Result::is_err));
    assert!(ask(&day, |url| mock(url, 100)).unwrap().warnings[0].contains("same times for every mode"));
}

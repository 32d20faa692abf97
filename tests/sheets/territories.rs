//! Territories, and the areas that are only notes.

use serde_json::json;

use super::money::opened;
use super::*;

fn territories(day: &Value) -> Value {
    json!([each(&day["technicians"], "territories"), each(&day["tasks"], "territory")])
}

#[test]
fn areas_that_both_tables_have_are_territories() {
    let headers = [
        ("Area", "Area"),
        ("Zones", "Zone"),
        ("Patch", "District"),
        ("Secteurs", "Secteur"),
        ("Regions covered", "Region"),
        ("Territories", "Branch"),
    ];
    for (of_crew, of_tasks) in headers {
        let day = day_of(&crew(of_crew, ["\"NORD; Ile:12,50\"", "île"]), &tasks(of_tasks, &["Nord", "Île", "ile", ""]));
        let expected = json!([[{"Nord": 0.0, "Île": 12.5}, {"Île": 0.0}], ["Nord", "Île", "Île", null]]);
        assert_eq!(territories(&day), expected, "{of_crew}");
    }
}

#[test]
fn a_list_of_territories_is_written_in_many_ways() {
    let cases = [
        ("1, 2 (+£15)", json!({"1": 0.0, "2": 15.0})),
        ("1,2", json!({"1": 0.0, "2": 0.0})),
        ("1 & 2", json!({"1": 0.0, "2": 0.0})),
        ("1, anywhere:20", json!({"1": 0.0, "2": 20.0})),
        ("All", json!(null)),
        ("nowhere", json!({})),
    ];
    for (cell, expected) in cases {
        let day = day_of(&crew("Zones covered", [cell, "2"]), &tasks("Zone", &["1", "2"]));
        assert_eq!(day["technicians"][0]["territories"], expected, "{cell}");
    }
    let bad = [("crew.csv", &*crew("Zone", ["N:-5", "S:dear"])), ("jobs.csv", &tasks("Zone", &["N", "S"]))];
    assert_says(&refusal(&bad), &["\"N:-5\" cannot be negative", "\"dear\", which is not a cost"]);
}

#[test]
fn an_area_that_the_other_table_lacks_stays_a_note() {
    let cases = [
        ("Note", ["", ""], "Territory"),
        ("Area", ["Gas", "Oil"], "Area"),
        ("Region", ["North", "North"], "Region"),
        ("Area manager", ["North", "South"], "Area"),
        ("Home area", ["North", "South"], "Zone"),
    ];
    for (of_crew, cells, of_tasks) in cases {
        let day = day_of(&crew(of_crew, cells), &tasks(of_tasks, &["North", "South"]));
        assert_eq!(territories(&day), json!([[null, null], [null, null]]), "{of_crew}");
        assert_eq!(day["tasks"][0]["extra"][of_tasks], "North");
    }
    // These towns are all that places the rows.
    let day =
        day_of("id,Area,start,end\nAnn,Lyon,8:00,17:00\nBob,Bron,8:00,17:00", "id,Area,duration\nA,Lyon,30\nB,Bron,30");
    assert_eq!(territories(&day), json!([[null, null], [null, null]]));
}

#[test]
fn a_small_table_gives_territories_and_a_site_gives_its_tasks_one() {
    let sites = ("sites.csv", "id,lat,lon,Zone\nMill,45.7,4.8,North\nShop,45.8,4.8,South");
    let tables = [
        "Engineer,Zone,Extra cost\nAnn,North,\nAnn,South,£15\nBob,South,",
        "Zone,Engineers,Surcharge\nNorth,Ann,0\nSouth,Bob,\nSouth,Ann,15",
    ];
    for table in tables {
        let jobs = "id,site,duration\nA,Mill,30\nB,Shop,30";
        let (day, _) = opened(&crew("", ["", ""]), jobs, &[sites, ("cover.csv", table)]);
        assert_eq!(territories(&day), json!([[{"North": 0.0, "South": 15.0}, {"South": 0.0}], ["North", "South"]]));
    }
}

#[test]
fn towns_are_territories_for_a_crew_that_lists_them() {
    let jobs = "id,town,duration\nA,Bron,30\nB,Villeurbanne,30\nC,Givors,30";
    let (day, warnings) = opened(&crew("Areas covered", ["bron, Villeurbanne", "Bron"]), jobs, &[]);
    assert_eq!(each(&day["tasks"], "territory"), json!(["Bron", "Villeurbanne", "Givors"]));
    assert_says(&warnings, &["\"town\" gives each task's territory", "nobody on duty covers the territory \"Givors\""]);
    let (_, warnings) = opened(&crew("Areas covered", ["Bron, Givors", ""]), jobs, &[]);
    assert_says(&warnings, &["\"Bob\" has no territories, and so may work in any"]);
}

use std::collections::BTreeSet;

use fieldday::geo::{Postcodes, Town, spread};
use fieldday::{Metres, Position};

fn first(name: &str) -> (&'static str, &'static str) {
    Town::named(name).first().map_or(("", ""), |town| (town.name, town.country))
}

#[test]
fn a_town_is_found_however_it_is_spelt() {
    for name in ["Saint-Étienne", "ST ETIENNE", " st. étienne ", "Saint-Etienne Cedex 2"] {
        assert_eq!(first(name), ("Saint-Étienne", "FR"), "{name}");
    }
    assert_eq!(first("Muenchen"), ("Munich", "DE"));
    assert_eq!(first("Frankfurt"), ("Frankfurt am Main", "DE"));
    assert_eq!(first("Pas de la Casa"), ("Pas de la Casa", "AD"));
    assert_eq!(first("Nowhere at all"), ("", ""));
    assert_eq!(first(" - "), ("", ""));
    assert_eq!(Town::resembling("Grenobel").map(|town| town.name), Some("Grenoble"));
    assert_eq!(Town::resembling("Wigston").map(|town| town.name), Some("Wigston Magna"));
}

#[test]
fn towns_of_one_name_are_all_given_and_told_apart() {
    let towns: Vec<String> = Town::named("Saint-Denis").iter().map(ToString::to_string).collect();
    assert!(towns.contains(&"Saint-Denis, FR (near Paris)".to_owned()), "{towns:?}");
    assert!(towns.iter().any(|town| town.contains(", RE")), "{towns:?}");
    let [texan] = Town::named("Paris, tx")[..] else { panic!("there is one Paris in Texas") };
    assert_eq!((texan.region, texan.population, texan.lat.round(), texan.lon.round()), ("TX", 25_000, 34.0, -96.0));
}

#[test]
fn an_area_gives_its_largest_towns_first() {
    let names: Vec<_> = Town::within(45.6..=45.9, 4.7..=5.0).take(2).map(|town| town.name).collect();
    assert_eq!(names, ["Lyon", "Villeurbanne"]);
}

#[test]
fn tasks_are_spread_apart_whatever_their_order() {
    let centre = Position::Earth { lat: 60.0, lon: 10.0 };
    let mut ids: Vec<String> = (0..700).map(|number| format!("job {number}")).collect();
    let forwards = spread(centre, Metres(1000), &ids);
    ids.reverse();
    assert!(spread(centre, Metres(1000), &ids).iter().rev().eq(&forwards));

    let metres = forwards.iter().map(|&position| match position {
        Position::Earth { lat, lon } => ((lat - 60.0) * 111_195.0, (lon - 10.0) * 55_597.0),
        Position::Plane { .. } => panic!("the centre is on the Earth"),
    });
    assert!(metres.clone().all(|(north, east)| north.hypot(east) < 1002.0));
    let squares: BTreeSet<_> = metres.map(|(north, east)| ((north / 10.0) as i32, (east / 10.0) as i32)).collect();
    assert_eq!(squares.len(), ids.len());
}

const POSTCODES: &str = "FR\t01000\tBourg\tRegion\t84\tAin\t01\t\t\t46.2\t5.2\t5\n\
                         FR\t01000\tSaint-Denis\tRegion\t84\tAin\t01\t\t\t46.4\t5.0\t5\n\
                         FR\t99999\tUnplaced\t\t\t\t\t\t\t\t\t\n\
                         GB\tLS1\tLeeds\tEngland\tENG\t\t\t\t\t53.8\t-1.5\t4\n";

#[test]
fn a_postcode_is_found_as_people_write_it() {
    let table = Postcodes::read(POSTCODES.as_bytes()).unwrap();
    let lats = |code, town| table.find(code, town).iter().map(|found| format!("{:.1}", found.lat)).collect::<Vec<_>>();
    assert_eq!(lats("01000", None), ["46.3"]);
    assert_eq!(lats("1000", Some("ST DENIS")), ["46.4"]);
    assert_eq!(lats("ls1 4ap", None), ["53.8"]);
    assert_eq!(lats("LS14AP", None), ["53.8"]);
    assert!(lats("LS14 1AP", None).is_empty() && lats("99999", None).is_empty() && lats("", None).is_empty());
}

#[test]
fn a_table_of_postcodes_is_told_from_other_files_and_checked() {
    assert!(Postcodes::recognise(format!("\u{feff}{}", POSTCODES.replace('\n', "\r\n")).as_bytes()));
    assert!(!Postcodes::recognise(b"id\ta\tb\tc\td\te\tf\tg\th\tlat\tlon\n"));
    assert!(!Postcodes::recognise(b"id,duration,town,,,,,,,,,\nAB,30,Lyon,,,,,,,,,\n"));
    let saved_again = POSTCODES.replace('\t', ";").replace('.', ",").replace('\n', "\r");
    assert_eq!(Postcodes::read(saved_again.as_bytes()), Postcodes::read(POSTCODES.as_bytes()));
    assert!(Postcodes::read(POSTCODES.replace("Leeds", "Le\teds").as_bytes()).is_err());
    let error = Postcodes::read(POSTCODES.replace("53.8", "north").as_bytes()).unwrap_err();
    assert_eq!(error.to_string(), "row 4: the latitude is \"north\", but must be a number from -90 to 90.");
}

#[test]
fn a_table_of_postcodes_opens_as_geonames_ships_it() {
    use std::io::{Cursor, Write};
    let listed = [("CA", "K1A"), ("IE", "D02"), ("MT", "VLT"), ("BR", "01000-000"), ("US", "36067"), ("CL", "8320000")];
    let table: String =
        listed.iter().map(|(country, code)| format!("{country}\t{code}\tTown\t\t\t\t\t\t\t1\t2\t6\n")).collect();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [("readme.txt", "This work is licensed\tunder\n"), ("all.txt", &table)] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    let bytes = zip.finish().unwrap().into_inner();
    assert!(Postcodes::recognise(&bytes));
    let table = Postcodes::read(&bytes).unwrap();
    let typed = ["k1a0b1", "D02X285", "VLT1117", "01000-123", "360671234", "8320123"];
    assert_eq!(typed.map(|code| table.find(code, None).remove(0).country), listed.map(|(country, _)| country));
}

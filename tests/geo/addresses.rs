//! Street addresses, among the house numbers of a made-up extract.

use std::sync::Arc;

use fieldday::geo::{Addresses, Match};
use fieldday::sheets::{Doubt, Import, Memory, Update};
use fieldday::{InputFile, Position, Precision, ReadDay, Schedule, read_day, write_day};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::map::{METRES_PER_DEGREE, Map, Spot};
use super::pbf;

/// Northwick lies at the origin, Ostdorf 5 km to the east, and Villebelle 5 km to the north.
pub(crate) fn county() -> Map {
    let house =
        |number: &str, street: &str, rest: &str| format!("addr:housenumber={number} addr:street={street} {rest}");
    let (northwick, ostdorf) = ("addr:city=Northwick addr:postcode=NW1~2AB", "addr:city=Ostdorf addr:postcode=9490");
    let square =
        |(east, north): Spot| [(-9, -9), (9, -9), (9, 9), (-9, 9), (-9, -9)].map(|(x, y)| (east + x, north + y));
    Map::default()
        .node("place=town name=Northwick", (0, -100))
        .node("place=hamlet name=Westend", (-550, 50))
        .node("place=village name=Ostdorf", (5000, -100))
        .node("place=village name=Villebelle postal_code=01230", (0, 5100))
        .way("highway=residential name=High~Street", &[(0, 0), (500, 0), (1000, 0)])
        .way("highway=primary", &[(1000, 0), (5000, 0)])
        .way("highway=residential name=Quarry~Lane", &[(500, 0), (500, 600), (500, 1200)])
        .node(&house("2", "High~Street", northwick), (100, 20))
        .node(&house("10", "High~Street", northwick), (500, 20))
        .node(&house("7", "High~Street", northwick), (900, -20))
        .way(&house("12A", "High~Street", northwick), &square((700, 30)))
        .node(&house("20-24", "High~Street", northwick), (950, 30))
        .node(&house("2", "Old~High~Street", northwick), (100, -600))
        .node(&house("5", "St~John's~Road", ""), (-500, 0))
        .node(&house("8", "North~5th~Avenue", northwick), (-900, 300))
        .node("addr:housename=Rose~Cottage addr:street=Quarry~Lane", (520, 1100))
        .node(&house("1", "Mill~Road", ""), (0, -1000))
        .node(&house("9", "Mill~Road", ""), (200, -1000))
        .way("addr:interpolation=odd", &[(0, -1000), (200, -1000)])
        .node(&house("2", "High~Street", ostdorf), (5000, 500))
        .node(&house("4", "High~Street", ostdorf), (5200, 500))
        .node(&house("3", "Mühlestraße", ostdorf), (5000, 20))
        .node(&house("3", "Im~Feld", ostdorf), (5400, 20))
        .node(&house("5", "Im~Feld", ""), (5700, 20))
        .node(&house("41", "Im~Feld", "addr:postcode=9490"), (6600, 20))
        .node(&house("6", "Sankt-Martins-Weg", ostdorf), (5600, 300))
        .node("addr:housenumber=14 addr:place=Oberhof", (5900, 900))
        .node(&house("12~bis", "Rue~de~l'Église", ""), (0, 5000))
        .node(&house("12", "Rue~de~l'Église", ""), (200, 5000))
        .node(&house("4", "Avenue~du~8~Mai~1945", ""), (500, 5200))
        .node("addr:housenumber=31", (800, 5000))
        .relation("type=associatedStreet name=Boulevard~Saint-Michel", &[(800, 5000)], &[])
        .way("", &square((300, 5500)))
        .relation("type=multipolygon addr:housenumber=1 addr:street=Impasse~des~Lilas", &[], &[(291, 5491)])
}

fn index(extract: &[u8]) -> Addresses {
    Addresses::read(extract, extract.len() as u64, &mut drop).unwrap()
}

fn spot(position: Position) -> Spot {
    let Position::Earth { lat, lon } = position else { panic!("{position:?}") };
    let tens = |degrees: f64| (degrees * METRES_PER_DEGREE / 10.0).round() as i32 * 10;
    (tens(lon), tens(lat))
}

fn summary(matches: &[Match]) -> Vec<(Spot, Precision, bool)> {
    matches.iter().map(|found| (spot(found.position()), found.precision, found.is_guess)).collect()
}

#[test]
fn a_house_is_found_however_it_is_typed() {
    let cases: &[(Spot, &[&str])] = &[
        (
            (100, 20),
            &["2 High Street, Northwick", "2 HIGH ST NORTHWICK", "High Street 2, NW1 2AB", "2 High St., nw12ab"],
        ),
        ((100, 20), &["Flat 10, 2 High Street, Northwick, Kent", "2 High St Apt 7, Northwick", "10/2 High St, NW1"]),
        ((100, 20), &["Mrs Evans, 2 Hihg Street, Northwick", "2 High Stret, Northwick", "2 High Street\nNorthwik"]),
        ((700, 30), &["12a High Street, Northwick", "12 A High Street, Northwick"]),
        ((950, 30), &["22 High Street, Northwick", "20-24 High Street, Northwick"]),
        ((100, -600), &["2 Old High Street, Northwick"]),
        ((-500, 0), &["5 Saint Johns Rd, Northwick", "5 St. John’s Road", "5 St Johns Rd, Westend"]),
        ((-900, 300), &["8 N Fifth Ave, Northwick", "8 North 5th Avenue #12, Northwick"]),
        ((520, 1100), &["Rose Cottage, Quarry Lane, Northwick"]),
        ((-900, 300), &["8 North 5th Aveneu, Northwick", "8 North 5th Aevnue, Northwick"]),
        ((100, -1000), &["5 Mill Rd, Northwick"]),
        ((5000, 500), &["2 High Street, Ostdorf", "High Street 2, FL-9490"]),
        (
            (5000, 20),
            &["Mühlestr. 3, Ostdorf", "MUEHLESTRASSE 3 OSTDORF", "Muhle Str.3", "Mühlestarsse 3, 2. Stock, 9490"],
        ),
        ((5000, 20), &["Mühletsr. 3, Ostdorf", "9490 Ostdorf, Mühlestraße 3"]),
        ((5400, 20), &["Im Feld Nr. 3, Ostdorf", "Feld 3, Ostdorf"]),
        ((5700, 20), &["Im Feld 5, 9490", "Im Feld 5, Ostdorf"]),
        ((6600, 20), &["Im Feld 41, Ostdorf", "Im Feld 41, 9490 Ostdorf"]),
        ((5600, 300), &["St. Martinsweg 6, Ostdorf"]),
        ((5900, 900), &["Oberhof 14, Ostdorf"]),
        ((0, 5000), &["12 bis rue de l'Eglise, Villebelle", "12B, r. Église, 1230", "12bis rue de l’église, Bât. A"]),
        ((200, 5000), &["12, rue de l'Église, 3e étage, 01230 Villebelle Cedex 2"]),
        ((500, 5200), &["4 av. du 8 mai 1945 Villebelle"]),
        ((800, 5000), &["31 bd St-Michel, Villebelle"]),
        ((300, 5500), &["1 imp. des Lilas, Villebelle"]),
    ];
    let addresses = Addresses::unpack(&index(&county().extract(true)).pack()).unwrap();
    let wrong = cases.iter().flat_map(|&(house, typed)| typed.iter().map(move |text| (house, text)));
    let wrong = wrong.filter(|&(house, text)| summary(&addresses.find(text)) != [(house, Precision::House, false)]);
    assert_eq!(wrong.map(|(_, text)| format!("{text}: {:?}", addresses.find(text))).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn what_is_not_mapped_or_is_found_twice_is_never_taken_for_a_house() {
    use Precision::{House, Street};
    let addresses = index(&county().extract(true));
    for (text, expected) in [
        // Ostdorf has a 4, and must not lend it.
        ("4 High Street, Northwick", vec![((200, 20), Street, false)]),
        ("10b High Street, Northwick", vec![((500, 20), Street, false)]),
        ("10 Old High Street, Northwick", vec![((100, -600), Street, false)]),
        ("3 Quarry Lane, Northwick", vec![((500, 600), Street, false)]),
        ("2 High Street", vec![((100, 20), House, false), ((5000, 500), House, false)]),
        ("10 High Street", vec![((500, 20), House, true)]),
        ("10 Upper High Street, Northwick", vec![((700, 30), Street, true)]),
        ("10 High Road, Northwick", vec![((500, 20), House, true)]),
        ("10 High Street, Nowhereton", vec![((500, 20), House, true)]),
        ("10 High Street, Manchester", vec![]),
        ("10 Station Road, Northwick", vec![]),
        ("Northwick", vec![]),
        ("", vec![]),
    ] {
        assert_eq!(summary(&addresses.find(text)), expected, "{text}");
    }
}

#[test]
fn the_beginning_of_an_address_leads_to_it() {
    let addresses = index(&county().extract(true));
    let labels = |typed| {
        let near = Some(Position::Earth { lat: 0.0, lon: 0.0 });
        addresses.suggest(typed, near, 3).into_iter().map(|found| found.label).collect::<Vec<_>>()
    };
    assert_eq!(labels("2 hig"), ["2 High Street, Northwick NW1 2AB", "2 High Street, Ostdorf 9490"]);
    assert_eq!(labels("2 High Street, Os")[0], "2 High Street, Ostdorf 9490");
    assert_eq!(labels("5 st joh"), ["5 St John's Road, Northwick"]);
    assert_eq!(labels("Mühl 3"), ["Mühlestraße 3, 9490 Ostdorf"]);
    assert_eq!(labels("12 rue de l'é"), ["12 Rue de l'Église, 01230 Villebelle"]);
    assert!(labels("2").is_empty() && labels(" , ").is_empty());
}

#[test]
fn locations_on_ways_give_the_same_addresses_and_lz4_is_refused_by_name() {
    assert_eq!(index(&county().extract_with_locations_on_ways()), index(&county().extract(true)));
    let refusal = Addresses::read(&pbf::lz4_header()[..], 1, &mut drop).unwrap_err().to_string();
    assert!(refusal.contains("lz4") && refusal.contains("osmium cat"), "{refusal}");
}

#[test]
fn an_extract_with_too_many_addresses_is_refused_by_its_limit() {
    let ends = Map::default()
        .node("addr:housenumber=1 addr:street=Long~Road", (0, 0))
        .node("addr:housenumber=501 addr:street=Long~Road", (5000, 0));
    let map = (0..8100).fold(ends, |map, _| map.way("addr:interpolation=all", &[(0, 0), (5000, 0)]));
    let refusal = Addresses::read(&map.extract(true)[..], 1, &mut drop).unwrap_err().to_string();
    assert!(refusal.contains("more than 4 million addresses"), "{refusal}");
}

#[test]
fn no_damage_and_no_text_panics() {
    let (extract, mut dice) = (county().extract(false), Xoshiro256PlusPlus::seed_from_u64(1));
    let packed = index(&extract).pack();
    let pieces =
        ["2", "High", "St", ",", "/", "-", "bis", "Flat", "Ostdorf", "é", "№", "99999999999", "a", "#", "Stock", "\n"];
    for _ in 0..300 {
        let [extract, packed] = [&extract, &packed].map(|bytes| {
            let (mut bytes, at) = (bytes.clone(), dice.random_range(0..bytes.len()));
            bytes[at] = dice.random();
            bytes
        });
        let text: Vec<&str> =
            (0..dice.random_range(0..9)).map(|_| pieces[dice.random_range(0..pieces.len())]).collect();
        for addresses in [Addresses::read(&extract[..], 1, &mut drop), Addresses::unpack(&packed)].iter().flatten() {
            assert!(addresses.suggest(&text.join(" "), None, 4).len() <= 4);
            assert!(addresses.find(&text.concat()).iter().all(|found| found.precision <= Precision::Street));
        }
    }
}

const CREW: &str = "id,address,start,end\nAnn,\"7 High St, Northwick\",8:00,17:00";

fn import(crew: &str, jobs: &str) -> Import {
    let file = |name: &str, text: &str| InputFile { name: name.to_owned(), bytes: text.into() };
    Import::new(&[file("technicians.csv", crew), file("tasks.csv", jobs)]).unwrap()
}

fn with_county(mut import: Import) -> Import {
    import.set_addresses(Arc::new(index(&county().extract(true))));
    import
}

fn places(read: &ReadDay) -> Vec<(Spot, Option<Precision>)> {
    assert_eq!(read_day(write_day(&read.day).as_bytes()).unwrap().day, read.day);
    let places = read.day.tasks().iter().map(|task| &read.day[task.location]);
    let places = places.inspect(|it| assert_eq!(it.approximate, it.precision != Some(Precision::House)));
    places.map(|place| (spot(place.position.unwrap()), place.precision)).collect()
}

#[test]
fn an_address_may_be_in_one_cell_or_in_several() {
    for (headers, cells) in [
        ("Address", "2 High Street, Ostdorf"),
        ("Location", "2 High Street, Ostdorf"),
        ("Street;Town", "2 High Street;Ostdorf"),
        ("House no;Street;Postcode", "2;High Street;9490"),
        ("Address line 1;Address line 2;City", "Flat 4;2 High Street;Ostdorf"),
        ("Address 1;Address 2;Address 3", "2 High Street;;Ostdorf"),
        ("Address1;Address2;Town", "Mr Roy;2 High Street;Ostdorf"),
        ("Address;Address 2;Postcode", "2 High Street;Flat 1;9490"),
        ("Straße;Hausnummer;PLZ;Ort", "High Street;2;9490;Ostdorf"),
        ("N°;Rue;Code postal;Ville", "2;High Street;9490;Ostdorf"),
    ] {
        let read = with_county(import(CREW, &format!("id;duration;{headers}\nT;30;{cells}"))).read();
        let read = read.unwrap_or_else(|errors| panic!("{headers}: {errors}"));
        assert_eq!(places(&read), [((5000, 500), Some(Precision::House))], "{headers}");
        assert!(!read.warnings.concat().contains("not used"), "{headers}: {:?}", read.warnings);
    }
}

#[test]
fn a_total_of_the_postcodes_is_no_place() {
    let jobs = "id;duration;street;postcode\nA;30;Im Feld 3;9490\nB;30;Im Feld 5;9490\nTotal;60;;18980";
    assert_eq!(with_county(import(CREW, jobs)).read().unwrap().day.tasks().len(), 2);
}

#[test]
fn each_place_says_how_well_it_is_known_and_one_address_is_one_place() {
    let rows = [
        "2 High Street, Northwick",
        "Flat 3, 2 HIGH ST, NW1 2AB",
        "4 High Street, Northwick",
        "1 Lost Road, 9490 Ostdorf",
        "1 Lost Road, Villebelle",
        "1 lost rd Villebelle,",
    ];
    let rows = rows.iter().zip(1..).take(5).map(|(address, id)| format!("\n{id};30;{address}")).collect::<String>();
    let read =
        with_county(import(CREW, &format!("id;duration;address{rows}\n6;30;1 LOST RD, VILLEBELLE"))).read().unwrap();
    let precisions: Vec<_> = places(&read).into_iter().filter_map(|place| place.1).map(|it| it.to_string()).collect();
    assert_eq!(precisions, ["house", "house", "street", "postcode", "town", "town"]);
    let [a, b, _, _, e, f] = std::array::from_fn(|task| read.day.tasks()[task].location);
    assert_eq!((a, e), (b, f));
    for said in [
        "\"4 High Street, Northwick\" is not mapped as a house",
        "Ostdorf\" is not found. It is placed by its postcode",
    ] {
        assert!(read.warnings.concat().contains(said), "{:?}", read.warnings);
    }
}

#[test]
fn what_the_planner_settles_is_remembered_and_a_stored_import_needs_no_extract() {
    let jobs = "id;duration;address\nA;30;2 High Street\nB;30;Im Feld 3, Ostdorf";
    let mut first = with_county(import(CREW, jobs));
    let review = first.review();
    let twice = review.addresses.iter().find(|it| it.doubt == Some(Doubt::Several)).unwrap();
    assert!(review.needs_look() && places(&review.day.clone().unwrap())[0] == ((100, 20), Some(Precision::Street)));
    first.locate(&twice.text, twice.candidates[1].lat, twice.candidates[1].lon);
    let settled = first.read().unwrap();
    assert_eq!(places(&settled)[0], ((5000, 500), Some(Precision::House)));

    let (mut memory, mut next) = (Memory::default(), with_county(import(CREW, jobs)));
    memory.learn(&first);
    Memory::read(&memory.write()).apply(&mut next);
    assert!(!next.review().needs_look() && next.read().unwrap().day == settled.day);
    assert_eq!(Import::resume(&settled.origin).unwrap().read().unwrap().day, settled.day);
}

#[test]
fn without_an_extract_the_plan_is_called_rough_and_an_extract_then_updates_it() {
    let crew = "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00";
    let jobs = "id;duration;address\nA;30;12 rue Haute, Bron\nB;30;12 Rue Haute, BRON\nC;30;3 rue Basse, Bron";
    let rough = import(crew, jobs).read().unwrap();
    assert!(
        rough.warnings[0].starts_with("3 rows have street addresses") || rough.warnings[1].starts_with("3 rows have")
    );
    let [a, b, c] = std::array::from_fn(|task| rough.day[rough.day.tasks()[task].location].position);
    assert!(a == b && a != c && !import(crew, jobs).review().needs_look());

    let bron = (1, [457_350_000, 49_100_000], "addr:housenumber=12 addr:street=Rue~Haute addr:city=Bron".to_owned());
    let mut again = Import::resume(&rough.origin).unwrap();
    again.set_addresses(Arc::new(index(&[pbf::header("DenseNodes"), pbf::nodes(&[bron], true)].concat())));
    let update = Update::new(&rough.day, &rough.origin, &Schedule::default(), None, again.read().unwrap());
    let day = update.apply(&rough.day).unwrap().day;
    assert_eq!(day[day.tasks()[1].location].position, Some(Position::Earth { lat: 45.735, lon: 4.91 }));
    assert_eq!(day.tasks()[1].extra, rough.day.tasks()[1].extra);
}

#[test]
fn an_address_that_is_not_looked_up_falls_back_to_its_town_wherever_that_stands() {
    let crew = "id,lat,lon,start,end\nAnn,47.14,9.52,8:00,17:00";
    let place = |lines: &str| {
        let read = import(crew, &format!("id;duration;Address 1;Address 2;Address 3\nA;30;{lines}")).read();
        let day = read.unwrap_or_else(|errors| panic!("{errors}")).day;
        day[day.tasks()[0].location].position
    };
    for lines in [
        "DORF 36 TRIESEN;;",
        "Dorfstr.36 Triesen;;",
        "Gapont 14, FL-9495 Triesen;;",
        "9495 Triesen, Oberfeld 28;;",
        "Gapont 14;2. Stock;Triesen",
        ";Gapont 14;Triesen",
    ] {
        assert_eq!(place(lines), place("Triesen;;"), "{lines}");
    }
}

#[test]
fn the_first_kept_addresses_and_answers_open() {
    let addresses = Addresses::unpack(include_bytes!("../stored/addresses-1.bin")).unwrap();
    assert_eq!(summary(&addresses.find("12a High St, Northwick")), [((700, 30), Precision::House, false)]);
    let mut import =
        import("id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00", "id;duration;address\nA;30;12 rue Haute, Bron");
    import.set_geocoded(fieldday::geo::Geocoded::read(include_bytes!("../stored/geocoded-1.json")).unwrap());
    assert_eq!(import.review().addresses[0].precision, Some(Precision::House));
}

/// With `REMAKE=1`, this writes it.
#[test]
fn the_browser_tests_have_the_same_county() {
    super::extracts::assert_is_fixture("county.osm.pbf", &county().extract(false));
}

/// `docs/benchmarks.md` says how the page is timed on it.
#[test]
#[ignore = "it only writes target/tmp/addresses.osm.pbf"]
fn write_an_extract_of_two_million_addresses() {
    const HOUSES: i64 = 2_000_000;
    const BLOCK: i64 = 2000;
    // A town has 5,000 houses, and a street 25. Half of the streets' names are found in every town.
    let town = |house: i64| [450_000_000 + house / 5000 / 20 * 500_000, 50_000_000 + house / 5000 % 20 * 700_000];
    let at = |house: i64| [town(house)[0] + house / 25 % 200 * 1500, town(house)[1] + house % 25 * 3000];
    let word = |number: i64| {
        (0..4)
            .map(|place| {
                [
                    "ba", "lo", "mi", "ter", "gan", "ru", "sel", "vo", "nik", "da", "pe", "stor", "ka", "fi", "zu",
                    "wen", "ho",
                ][(number / 17_i64.pow(place) % 17) as usize]
            })
            .collect::<String>()
    };
    let tags = |house: i64| {
        let street = word(if house / 25 % 2 == 0 { house / 25 % 200 } else { house / 25 });
        let area = format!(" addr:city={}dorf addr:postcode={}", word(house / 5000), 10_000 + house / 5000);
        format!(
            "building=yes addr:street={street}weg addr:housenumber={}{}",
            house % 25 + 1,
            if house % 3 == 0 { "" } else { &area }
        )
    };
    let corner = |id: i64| (id + 1, [at(id / 4)[0] + id % 4 / 2 * 900, at(id / 4)[1] + id % 2 * 900], String::new());
    let place = |at: i64| (4 * HOUSES + 1 + at, town(at * 5000), format!("place=town name={}dorf", word(at)));
    let outline = |house: i64| ([1, 2, 4, 3, 1].map(|corner| 4 * house + corner).to_vec(), tags(house));
    let mut extract = pbf::header("DenseNodes");
    for block in 0..HOUSES / BLOCK {
        extract.extend(pbf::nodes(&(4 * block * BLOCK..4 * (block + 1) * BLOCK).map(corner).collect::<Vec<_>>(), true));
    }
    extract.extend(pbf::nodes(&(0..HOUSES / 5000).map(place).collect::<Vec<_>>(), true));
    for first in (0..HOUSES).step_by(BLOCK as usize) {
        extract.extend(pbf::ways_from(first + 1, &(first..first + BLOCK).map(outline).collect::<Vec<_>>(), &[], true));
    }
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/addresses.osm.pbf"), extract).unwrap();
}

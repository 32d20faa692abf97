//! Where a number lies on a street.

use super::area::{Agreement, Area};
use super::index::{Addresses, House, Section, Text};
use super::number::Number;
use super::words::{ENGLISH_KINDS, FRENCH_KINDS, Word, Words};
use crate::geo::point::{Point, between};

/// Sections whose middles are this near are one street.
const LINK_METRES: f64 = 1500.0;
/// Two neighbours that are farther apart say little of the numbers between them.
const NEIGHBOUR_METRES: f64 = 1000.0;
/// Of a name that is very common, only this many sections are joined into streets.
const MOST_SECTIONS: usize = 200;

/// A point that an address may mean.
#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    pub(super) section: &'a Section,
    pub(super) agreement: Agreement,
    pub(super) number: Option<Number>,
    pub(super) point: Point,
    /// The house itself is mapped there.
    pub(super) is_house: bool,
}

type Judged<'a> = (&'a Section, Agreement);

impl Addresses {
    /// The houses that have the first of these numbers that any has, or else a spot on each street of this name.
    pub(super) fn spots(&self, street: Text, numbers: &[Number], area: &Area<'_>) -> Vec<Spot<'_>> {
        let sections = self.sections_in(street, area);
        let numbered = |&number: &Number| {
            let houses = sections.iter().flat_map(|&(section, agreement)| {
                let all = self.houses_of(section);
                let from = &all[all.partition_point(|house| house.number.value < number.value)..];
                let alike = from.iter().take_while(move |house| house.number.value == number.value);
                alike.filter(move |house| house.number.is_same(number)).map(move |house| Spot {
                    section,
                    agreement,
                    number: Some(house.number),
                    point: house.point,
                    is_house: house.is_exact,
                })
            });
            Some(houses.collect::<Vec<_>>()).filter(|spots| !spots.is_empty())
        };
        let on_streets = || joined(&sections).iter().filter_map(|it| self.along(it, numbers.last().copied())).collect();
        numbers.iter().chain([&Number::NAMED]).find_map(numbered).unwrap_or_else(on_streets)
    }

    /// The best first. The next village may have a street of the same name, so one that is only near gives way.
    fn sections_in(&self, street: Text, area: &Area<'_>) -> Vec<Judged<'_>> {
        let mut all: Vec<Judged<'_>> = self.sections_of(street).iter().map(|it| (it, area.agreement(it))).collect();
        all.retain(|&(_, agreement)| agreement != Agreement::Against);
        all.sort_by_key(|&(_, agreement)| std::cmp::Reverse(agreement));
        let Some(&(_, best)) = all.first() else { return all };
        let top: Vec<&Section> = all.iter().take_while(|it| it.1 == best).take(MOST_SECTIONS).map(|it| it.0).collect();
        let continues =
            |section: &Section| top.iter().any(|it| it.centre.metres_to(section.centre) < LINK_METRES / 2.0);
        let fits_postcode = |section: &Section| {
            section.postcode == 0 || top.iter().any(|it| [0, section.postcode].contains(&it.postcode))
        };
        for (section, agreement) in &mut all {
            if best > Agreement::Near && area.cannot_judge(section) && continues(section) {
                *agreement = Agreement::Named(1);
            }
        }
        // Tags may be missing on a part of the street, and the nearest place is then only a guess.
        all.retain(|&(section, agreement)| match agreement {
            _ if agreement == best => true,
            Agreement::Named(_) => fits_postcode(section) || continues(section),
            Agreement::Near => !section.is_town_tagged && continues(section),
            Agreement::Unsaid | Agreement::Against => false,
        });
        all
    }

    /// Between the neighbours of a number that is not mapped, or else in the middle of the street.
    fn along<'a>(&self, street: &[Judged<'a>], number: Option<Number>) -> Option<Spot<'a>> {
        let houses = || street.iter().flat_map(|&(section, _)| self.houses_of(section));
        let middle = Point::middle(houses().map(|house| house.point))?;
        let central = || houses().map(|house| house.point).min_by_key(|point| point.metres_to(middle) as u64);
        let numbered: Vec<&House> = houses().filter(|house| house.number.is_real()).collect();
        let point = number.and_then(|number| among(&numbered, number.value)).or_else(central)?;
        let &(section, agreement) = street.first()?;
        Some(Spot { section, agreement, number, point, is_house: false })
    }

    /// Whether another town has a street of this section's name.
    pub(super) fn has_namesake(&self, section: &Section) -> bool {
        let is_apart =
            |other: &Section| other.town != section.town && other.centre.metres_to(section.centre) > LINK_METRES;
        self.sections_of(section.street).iter().any(is_apart)
    }

    /// As it would be written in the language of its street.
    pub(super) fn label(&self, section: &Section, number: Option<Number>) -> String {
        let [street, town, postcode] = [section.street, section.town, section.postcode].map(|text| self.text(text));
        let Words(words) = Words::of(street);
        let is_in = |word: Option<&Word>, kinds: &[&str]| word.is_some_and(|it| kinds.contains(&&*it.text));
        let is_english =
            words.iter().skip(1).any(|word| is_in(Some(word), ENGLISH_KINDS)) || is_in(words.first(), &["the"]);
        let is_french =
            words.len() > 1 && [FRENCH_KINDS, ENGLISH_KINDS].iter().any(|kinds| is_in(words.first(), kinds));
        let house = match number.filter(|number| number.is_real()) {
            Some(number) if is_english || is_french => format!("{number} {street}"),
            Some(number) => format!("{street} {number}"),
            None => street.to_owned(),
        };
        let area = if is_english { format!("{town} {postcode}") } else { format!("{postcode} {town}") };
        if area.trim().is_empty() { house } else { format!("{house}, {}", area.trim()) }
    }
}

/// The streets that the sections make.
fn joined<'a>(sections: &[Judged<'a>]) -> Vec<Vec<Judged<'a>>> {
    let mut streets: Vec<Vec<Judged<'a>>> = Vec::new();
    for &(section, agreement) in sections.iter().take(MOST_SECTIONS) {
        let touches = |&(other, _): &Judged<'_>| {
            (other.town == section.town || !other.is_town_tagged || !section.is_town_tagged)
                && other.centre.metres_to(section.centre) < LINK_METRES
        };
        let mut street: Vec<_> = streets.extract_if(.., |street| street.iter().any(touches)).flatten().collect();
        street.push((section, agreement));
        street.sort_by_key(|&(section, agreement)| std::cmp::Reverse((agreement, section.is_town_tagged)));
        streets.push(street);
    }
    streets
}

/// The neighbours on its own side of the street come first.
fn among(houses: &[&House], value: u32) -> Option<Point> {
    let side: Vec<&House> = houses.iter().copied().filter(|house| house.number.value % 2 == value % 2).collect();
    let interpolated = |houses: &[&House]| {
        let below = houses.iter().filter(|it| it.number.value <= value).max_by_key(|it| it.number.value)?;
        let above = houses.iter().filter(|it| it.number.value >= value).min_by_key(|it| it.number.value)?;
        let share = f64::from(value - below.number.value) / f64::from((above.number.value - below.number.value).max(1));
        let is_close = below.point.metres_to(above.point) < NEIGHBOUR_METRES;
        is_close.then(|| Point::at(between(below.point.site(), above.point.site(), share)))
    };
    let nearest = || houses.iter().min_by_key(|house| house.number.value.abs_diff(value)).map(|house| house.point);
    interpolated(&side).or_else(|| interpolated(houses)).or_else(nearest)
}

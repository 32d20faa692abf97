//! Tells the columns of rates and paid time from those that only look like them.

use super::contents::{Contents, Shape};
use super::draft::Draft;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::{header, value};

/// A rate that does not say what it is for may be hourly up to this.
const HIGHEST_HOURLY_RATE: f64 = 200.0;
/// More hours than this are those of a week, unless their header says a day or minutes.
pub(in crate::format::sheets) const MOST_HOURS_A_DAY: f64 = 15.0;
/// Under a bare `Parking`, more hours than this are how long one may stay.
const LONGEST_PARKING: f64 = 0.5;

/// Rates for other work than the usual, and those that the customer pays.
const OTHER_RATES: &str = "overtime/distance/customer/weekly/unavailable/transport/drive/break/'day/'daily/'jour/'sell/\
                           'bill/'billable/'vente/'chargeout/'call/'callout/'weekend/'saturday/'sunday/'night/'nuit/\
                           'standby/'astreinte | 'charge !'horaire";

/// Whether a column's cells could be read with one of these meanings.
pub(super) fn fits(contents: &Contents, meaning: Meaning) -> bool {
    let (cues, is_flag) = (contents.cues.stated(), contents.is(Shape::Flag));
    let is_length = || {
        contents.share(|text| hours(contents, text).is_some() && !text.contains(['£', '$', '€'])) >= 0.5
            && cues.say("!distance/money/cost/price/rate/weekly")
            && (!is_flag || cues.say("minute/hour/time"))
    };
    match meaning {
        CostPerHour => {
            let is_hourly = cues.say("hour/hourly/'horaire/'ph") || contents.is(Shape::HourlyRate);
            let is_likely = || {
                cues.say_no_more("wage/rate/cost/money/'labour/'labor/'base/'basic/'standard/'ps")
                    && contents.usual_number() <= HIGHEST_HOURLY_RATE
            };
            contents.is(Shape::Money)
                && !cues.say(OTHER_RATES)
                && (!is_flag || cues.say("cost/rate/money"))
                && (is_hourly || is_likely())
        }
        CostPerKm => contents.is(Shape::Money) && cues.say("!most/customer/weekly/'day/'daily/'bill/'billable"),
        Contracted | MaxDuty => is_length() && !are_weekly(contents),
        Setup if cues.say("'parking/'stationnement !time/minute/duration") => {
            contents.is(Shape::Length) && contents.usual_hours() <= LONGEST_PARKING
        }
        // A time of day is when something is to be set up.
        Setup | Commute => is_length() && !contents.is_time_of_day(),
        BreakPaid | BreakUnpaid => (is_flag || contents.is(Shape::Payment)) && cues.say("!hour/minute/duration"),
        _ => true,
    }
}

/// The hours in a cell. A bare number is hours, unless the header names another unit.
pub(super) fn hours(contents: &Contents, text: &str) -> Option<f64> {
    let unit = || header::unit_seconds(contents.header).unwrap_or(3600.0).min(3600.0);
    let bare = || Some(value::number(text)?.as_decimal() * unit());
    Some(value::spelled_seconds(text).or_else(bare)? / 3600.0)
}

fn are_weekly(contents: &Contents) -> bool {
    let total = contents.total(|text| hours(contents, text));
    contents.cues.say("!'day/'daily/'jour/'today/timed | hour !'day/'daily/'jour/'today/minute")
        && contents.share(|text| Some(text) != total && hours(contents, text) > Some(MOST_HOURS_A_DAY)) > 0.0
}

impl Draft<'_> {
    /// A bare `Unpaid` is about the table's breaks, and so is a bare `Paid` that follows one.
    pub(super) fn find_break_pay(&mut self) {
        for at in self.free().collect::<Vec<_>>() {
            let contents = &self.contents[at];
            let is_bare = contents.cues.say_no_more("paid/unpaid/not/'non") && fits(contents, BreakPaid);
            let follows_break = at.checked_sub(1).is_some_and(|left| self.meanings[left].is_of_break());
            match header::says_paid(contents.header).filter(|_| is_bare) {
                Some(false) if self.meanings.iter().any(|it| it.is_of_break()) => _ = self.infer(at, BreakUnpaid),
                Some(true) if follows_break => _ = self.infer(at, BreakPaid),
                _ => {}
            }
        }
    }
}

//! Reads a technician's limits, contract, overtime and pace.

use super::calendar::Edge;
use super::field::Field;
use super::frame::Frame;
use super::log::{Ask, choices};
use super::record::Record;
use crate::format::limits;
use crate::format::sheets::Meaning::{Contracted, OvertimeAfter, OvertimeCost, OvertimeUntil};
use crate::format::sheets::value::{number, spelled_seconds};
use crate::model::{Duration, Overtime, Period, Periods, Time};

pub(super) const KM_IN_A_MILE: f64 = 1.609_344;
/// A pace up to this is a ratio, as a cell in percent holds it.
const GREATEST_RATIO: f64 = 5.0;
/// Beside a wage, a bare rate of overtime up to this is a multiple of it.
const GREATEST_MULTIPLE: f64 = 3.0;

/// A distance in kilometres, or a speed in km/h.
pub(super) fn in_km(field: Field) -> Option<f64> {
    let is_in_miles = field.says("'mile/'miles/'mi/'mileage/'mph !'km");
    Some(field.measure()?)
        .map(|amount| if is_in_miles { (amount * KM_IN_A_MILE * 1000.0).round() / 1000.0 } else { amount })
}

pub(super) fn pace(field: Field) -> Option<u32> {
    let percent = match (field.text().strip_suffix('%'), field.number_in(field.cell().figure())) {
        (Some(figures), _) => field.number_in(figures),
        (None, Some(ratio)) if ratio > 0.0 && ratio <= GREATEST_RATIO => {
            field.warn_among("ratio", format_args!("is read as {:.0}%.", 100.0 * ratio));
            Some(100.0 * ratio)
        }
        (None, percent) => percent,
    };
    let whole =
        percent.filter(|percent| (percent - percent.round()).abs() < 1e-6).map(|percent| percent.round() as u32);
    whole
        .filter(|pace| limits::PACE.contains(pace))
        .or_else(|| field.refuse("is not a pace. Write a whole percent, as in 120."))
}

pub(super) fn contracted(record: Record, hours: &Periods) -> Option<Duration> {
    let field = record.field(Contracted)?;
    let contracted = field.duration()?;
    if contracted > hours.span().map_or(Duration(0), |span| span.to - span.from) {
        field.warn_among("more", "is more than their hours today, and is paid for all the same.");
    }
    Some(contracted)
}

/// Overtime that may last until some time makes the `hours` longer. Its cost comes on top of the hourly `wage`.
pub(super) fn overtime(record: Record, hours: &mut Periods, frame: Frame, wage: f64) -> Option<Overtime> {
    let [after, until, cost] = [OvertimeAfter, OvertimeUntil, OvertimeCost].map(|meaning| record.field(meaning));
    let (first, shift) = (after.or(until).or(cost)?, hours.span());
    // A length counts from the shift's start or end. It is told from a time by lying near the start.
    let time = |field: Field, since: Option<Time>| {
        let bare =
            || number(field.text()).map(|it| it.as_decimal() * if it.as_decimal() > 24.0 { 60.0 } else { 3600.0 });
        let length = spelled_seconds(field.text()).filter(|_| !field.text().contains(':')).or_else(bare);
        let length = length.map(|seconds| Duration(seconds as i64)).zip(shift).filter(|&(length, shift)| {
            // A bare 4 or 5 is the afternoon, unless it is said to be a length.
            let is_length = length >= Duration(6 * 3600) || field.says("hour/minute/most");
            is_length && (Time(0)..shift.from + Duration(4 * 3600)).contains(&Time(length.0))
        });
        match length.zip(since) {
            Some(((length, _), since)) => {
                Some(since + length).inspect(|time| field.warn_among("length", format_args!("is read as {time}.")))
            }
            None => frame.instant(field, Edge::End),
        }
        .map(|time| time.clamp(Time(0), Time::TWO_WEEKS))
    };
    let after = after.map_or(shift.map(|shift| shift.to), |field| time(field, shift.map(|shift| shift.from)))?;
    if let Some((until, shift)) = until.and_then(|field| time(field, shift.map(|shift| shift.to))).zip(shift) {
        let longer = Period { from: shift.to, to: until.max(shift.to) };
        *hours = Periods::merged(hours.iter().copied().chain([longer]).collect());
    }
    if hours.span().is_some_and(|span| after == span.to || after > span.to && !frame.calendar.is_several) {
        first.warn_among(
            "idle",
            "gives no overtime, since nobody works past the end of their shift. Add a column \"overtime until\".",
        );
    }
    let cost_per_minute = match cost {
        Some(cost) => cost_beyond_wage(cost, wage)?,
        None if wage > 0.0 => {
            first.warn_among("half", "has no cost beside it, so overtime is taken to be paid at time and a half.");
            wage / 2.0 / 60.0
        }
        None => {
            first.warn_among(
                "free",
                "has no cost beside it, so a minute of overtime is taken to cost 1, as a minute of driving does.",
            );
            1.0
        }
    };
    Some(Overtime { after, cost_per_minute })
}

/// What a minute of overtime adds. The wage runs on through it, and a planner's "overtime rate" includes the wage.
fn cost_beyond_wage(field: Field, wage: f64) -> Option<f64> {
    let says = |pattern| field.record.layout.says(field.column, pattern);
    if wage == 0.0 || field.is_plainly_named() || says("'premium/'extra/'supplement/'majoration/'uplift") {
        return cost_per_minute(field);
    }
    let is_bare = !says("minute/money") && field.money().is_none_or(|it| it.symbol.is_none() && it.per.is_none());
    let multiple = field.cost()?;
    if is_bare && (1.0..=GREATEST_MULTIPLE).contains(&multiple) {
        field.warn_among("multiple", "is read as a multiple of their hourly rate.");
        return Some((multiple - 1.0) * wage / 60.0);
    }
    let (cost, wage) = (cost_per_minute(field)?, wage / 60.0);
    if cost >= wage {
        field.warn_among("whole", "is read as the whole rate of overtime, of which their hourly rate is a part.");
        return Some(cost - wage);
    }
    field.warn_among("on top", "is less than their hourly rate, and so is read as what overtime adds to it.");
    Some(cost)
}

fn cost_per_minute(field: Field) -> Option<f64> {
    let cost = field.cost()?;
    let ask = || {
        let answers = choices(&[("hour", "For an hour"), ("minute", "For a minute")]);
        Ask::new(format!("Is the cost in {:?} for an hour, or for a minute?", field.header()), answers, "")
            .assuming(Some(if cost > GREATEST_RATIO { "hour" } else { "minute" }))
    };
    let is_hourly = field.says("hour/'hourly/'horaire")
        || !field.says("minute") && field.record.layout.ask("overtime cost", ask).as_deref() == Some("hour");
    Some(if is_hourly { cost / 60.0 } else { cost })
}

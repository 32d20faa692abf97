//! How often something is done.

use chrono::WeekdaySet;

use super::words::Words;
use super::{plain, weekdays};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format::sheets) enum Repeat {
    Once,
    /// Monthly or less often.
    Seldom,
    Daily,
    /// So many times in each calendar week.
    PerWeek(u32),
    /// So many days apart.
    Every(u32),
    SeveralADay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format::sheets) struct Recurrence {
    pub(in crate::format::sheets) repeat: Repeat,
    /// The days of the week that its visits may be on.
    pub(in crate::format::sheets) among: WeekdaySet,
}

const REPEATS: Words<Repeat> = Words(&[
    (
        Repeat::Once,
        "once,one off,oneoff,single,one time,ad hoc,adhoc,no,non,any,any day,une fois,ponctuel,ponctuelle,unique",
    ),
    (Repeat::Seldom, "quarterly,annual,annually,yearly,mensuel,mensuelle,trimestriel,trimestrielle,annuel,annuelle"),
    (Repeat::Daily, "everyday,each day,quotidien,quotidienne,journalier,chaque jour,7j/7,7/7"),
    (Repeat::PerWeek(2), "bihebdomadaire,bi hebdomadaire"),
    (Repeat::Every(2), "alternate days,un jour sur deux,1 jour sur 2,1j/2"),
    (Repeat::Every(14), "fortnightly,every fortnight,quinzaine,une semaine sur deux,tous les 15 jours"),
]);

const COUNTS: Words<u32> = Words(&[
    (1, "once,one,un,une"),
    (2, "twice,two,other,deux"),
    (3, "thrice,three,trois"),
    (4, "four,quatre"),
    (5, "five,cinq"),
    (6, "six"),
    (7, "seven,sept"),
]);

/// The days in each.
const UNITS: Words<u32> = Words(&[
    (1, "day,days,daily,jour,jours,j"),
    (7, "week,weeks,weekly,wk,wks,pw,semaine,semaines,sem,hebdo,hebdomadaire"),
    (30, "month,months,monthly,mois,year,years,an,ans"),
]);

const EVERY: Words<()> = Words(&[((), "every,each,tous,toutes,chaque")]);
const IDLE: Words<()> =
    Words(&[((), "x,time,times,a,per,par,fois,visit,visits,visite,visites,calls,passage,passages,les,le,on")]);

impl Recurrence {
    /// The same with its days of the week named. Unless it asks for fewer visits, it has one on each.
    pub(in crate::format::sheets) fn on(self, days: WeekdaySet) -> Self {
        let repeat = match self.repeat {
            Repeat::PerWeek(count) if count == 1 || count >= u32::from(days.len()) => Repeat::Daily,
            repeat => repeat,
        };
        Self { repeat, among: self.among.intersection(days) }
    }
}

/// `daily`, `Mon Wed Fri`, `twice a week`, `3x/semaine`, `every other day` or `weekly on Tue`.
pub(in crate::format::sheets) fn recurrence(text: &str) -> Option<Recurrence> {
    let text = match &*plain(text)? {
        "mwf" | "m/w/f" | "m-w-f" => "mon wed fri".to_owned(),
        text => text.replace(['(', ')', ':'], " "),
    };
    let on_any_day = |repeat| Recurrence { repeat, among: WeekdaySet::ALL };
    let words: Vec<&str> = text.split_whitespace().collect();
    let with_days = |at: usize| {
        let among = weekdays(&words[at..].join(" "))?;
        let is_bare = words[..at].iter().all(|word| EVERY.find(word).or(IDLE.find(word)).is_some());
        let repeat = if is_bare { Repeat::PerWeek(1) } else { repeat(words[..at].join(" ").trim_end_matches(','))? };
        let is_choice = words[at..].iter().any(|word| ["or", "ou"].contains(word));
        Some(if is_choice { Recurrence { repeat, among } } else { on_any_day(repeat).on(among) })
    };
    repeat(&text).map(on_any_day).or_else(|| (0..words.len()).find_map(with_days))
}

fn repeat(text: &str) -> Option<Repeat> {
    if let Some(repeat) = REPEATS.find(text) {
        return Some(repeat);
    }
    let spaced = text.replace('x', " x ").replace("deu x ", "deux").replace("si x ", "six");
    let words: Vec<&str> = spaced.split([' ', '/', '-']).filter(|word| !word.is_empty()).collect();
    let (last, rest) = words.split_last()?;
    let (unit, mut count) = (UNITS.find(last)?, None);
    for word in rest {
        match word.parse().ok().filter(|count| (1..=366).contains(count)).or(COUNTS.find(word)) {
            Some(number) if count.is_none() => count = Some(number),
            // As in `5 days a week`.
            None if unit > 1 && UNITS.find(word) == Some(1) => {}
            None if EVERY.find(word).or(IDLE.find(word)).is_some() => {}
            _ => return None,
        }
    }
    // A round that is `4 weekly` comes every four weeks.
    let is_interval = rest.iter().any(|word| EVERY.find(word).is_some())
        || matches!(rest, [figure] if figure.parse::<u32>().is_ok() && *last == "weekly");
    // A bare `2 days` or `week` is a length of time.
    let is_rate = last.ends_with("ly") || last.starts_with("hebdo") || rest.len() > 1 || text.contains('/');
    Some(match (unit, count.unwrap_or(1)) {
        _ if !is_interval && !is_rate && *last != "pw" => return None,
        (1, 1) => Repeat::Daily,
        (7, 1) => Repeat::PerWeek(1),
        (1 | 7, count) if is_interval => Repeat::Every(count * unit),
        (7, 7) => Repeat::Daily,
        (7, count @ ..7) => Repeat::PerWeek(count),
        (1 | 7, _) => Repeat::SeveralADay,
        _ => Repeat::Seldom,
    })
}

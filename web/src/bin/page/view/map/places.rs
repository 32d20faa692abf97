//! A small map of some places, on which the user may pick one.

use fieldday::Position;
use fieldday::geo::Town;
use fieldday_web::camera::{Point, WORLD};
use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent};

use super::easel::Easel;
use super::names::Names;
use super::sheet::sheet;
use super::viewport::Viewport;

/// The least of the sheet that shows at first, so that a lone place has its surroundings.
const LEAST_KM: f64 = 12.0;
const LEAST_CLOSE_KM: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mark {
    pub(crate) position: Position,
    pub(crate) approximate: bool,
    pub(crate) kind: MarkKind,
}

/// Later kinds are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MarkKind {
    Site,
    Base,
    Chosen,
    /// With its number in a list.
    Candidate(u8),
}

/// With `pick`, a click gives the position under it, and Enter the one in the middle. A map that `is_close`
/// opens around the chosen mark and the candidates alone.
#[component]
pub(crate) fn PlaceMap(
    #[prop(into)] marks: Signal<Vec<Mark>>,
    #[prop(optional, into)] pick: Option<Callback<Position>>,
    #[prop(optional)] is_close: bool,
) -> impl IntoView {
    let is_earth =
        Memo::new(move |_| !matches!(marks.read().first(), Some(Mark { position: Position::Plane { .. }, .. })));
    let viewport = Viewport::new(Signal::derive(move || extent(&marks.read(), is_close)));
    let click = move |pixel| {
        if let Some(pick) = pick {
            viewport.hold();
            pick.run(viewport.camera.get_untracked().point(pixel).position(is_earth.get_untracked()));
        }
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Enter" && event_target::<Element>(&event).local_name() == "canvas" {
            event.prevent_default();
            click(Point::default());
        }
    };
    let label = if pick.is_some() { "Places. A click, or Enter for the middle, picks one." } else { "Places." };
    view! {
        <div class="place-map" class:picking=pick.is_some() on:keydown=on_key>
            {sheet(viewport, is_earth.into(), label, move |easel, towns| paint(easel, towns, marks.get()), click, |_| ())}
        </div>
    }
}

/// What to show at first: the marks with some room around them, or else the peopled world.
fn extent(marks: &[Mark], is_close: bool) -> Vec<Point> {
    let around = |Point { x, y }, reach: f64| [-reach, reach].map(|step| Point { x: x + step, y: y + step });
    if marks.is_empty() {
        return around(Point { x: 0.0, y: -WORLD / 16.0 }, WORLD / 5.0).to_vec();
    }
    let is_close = is_close && marks.iter().any(|mark| mark.kind >= MarkKind::Chosen);
    let shown = marks.iter().filter(|mark| !is_close || mark.kind >= MarkKind::Chosen);
    let km = if is_close { LEAST_CLOSE_KM } else { LEAST_KM };
    shown.flat_map(|mark| around(Point::on_sheet(mark.position), km / 2.0)).collect()
}

fn paint(easel: &Easel, towns: &[&Town], mut marks: Vec<Mark>) {
    marks.sort_by_key(|mark| mark.kind);
    let shown: Vec<_> =
        marks.iter().filter_map(|mark| Some((mark, easel.in_view(Point::on_sheet(mark.position))?))).collect();
    let draw = |&(mark, at): &(&Mark, Point)| {
        let (colour, radius) = match mark.kind {
            MarkKind::Base => return easel.base(at, 4.5, mark.approximate),
            MarkKind::Site => ("--accent", 3.5),
            MarkKind::Chosen => ("--text", 7.0),
            MarkKind::Candidate(_) => ("--text", 9.0),
        };
        easel.set_ink(&easel.colour(colour), &easel.colour("--map-land"), radius / 3.5);
        easel.pin(at, radius, mark.approximate);
        easel.fill_and_stroke();
        if let MarkKind::Candidate(number) = mark.kind {
            easel.pen.set_fill_style_str(&easel.colour("--surface"));
            easel.pen.set_font("700 10px Inter, system-ui, sans-serif");
            easel.pen.set_text_align("center");
            easel.pen.set_text_baseline("middle");
            let _ = easel.pen.fill_text(&number.to_string(), at.x, at.y + 0.5);
        }
    };
    let (plain, striking) = shown.split_at(shown.partition_point(|(mark, _)| mark.kind < MarkKind::Chosen));
    plain.iter().for_each(draw);
    Names::new(easel, shown.iter().map(|&(_, at)| at)).towns(towns);
    striking.iter().for_each(draw);
}

//! From times to places in the chart's lanes.

use std::sync::Arc;

use fieldday::{Duration, Period, Time};
use fieldday_web::axis::Axis;
use fieldday_web::board::Board;
use leptos::prelude::*;
use web_sys::HtmlDivElement;

use crate::state::Store;
use crate::widgets::Rows;

const HEAD_WIDTH: f64 = 220.0;
/// With paid hours and a cost, or with the duty of all days against its limits.
const WIDE_HEAD_WIDTH: f64 = 290.0;
/// In a pane narrower than this, a row's head has room for little but the name.
const SLIM_PANE: f64 = 520.0;
const SLIM_HEAD_WIDTH: f64 = 104.0;
/// The closest zoom shows about this much of the day at once.
const LEAST_SECONDS_IN_VIEW: f64 = 1800.0;
/// Where all days are shown, the chart scrolls rather than make them narrower than this.
const LEAST_DAY_WIDTH: f64 = 30.0;

/// Places are percentages of a lane, so that zooming changes one width and redraws nothing. Where all days are shown,
/// the axis runs from midnight to midnight, and so gives each day a column.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    axis: Memo<Axis>,
    /// The width of a lane, over the width in view.
    zoom: RwSignal<f64>,
    shows_pay: Memo<bool>,
    /// How many days there are, while all of them are shown.
    columns: Memo<Option<u32>>,
    rows: Rows,
}

impl Scale {
    pub(super) fn new(store: Store, board: Signal<Arc<Board>>, rows: Rows) -> Self {
        let zoom = RwSignal::new(1.0);
        let placed = Memo::new(move |last: Option<&(Option<u32>, Axis)>| {
            let board = board.get();
            let Some(day) = store.shown_day() else { return (None, Axis::of_days(board.day.day_count())) };
            let (shown, hour) = (board.on(Some(day)), |hour: i64| Time::midnight(day) + Duration(hour * 3600));
            let hours = shown.hours().unwrap_or(Period { from: hour(8), to: hour(17) });
            // From day to day the hours stay where they are, as far as the work allows.
            let axis = last.and_then(|&(before, axis)| Some(axis.moved(before?, day))).unwrap_or(Axis::around(hours));
            let stretch = shown.work().map_or(hours, |work| Axis::stretch(hours, work));
            (Some(day), axis.follow(stretch, zoom.get_untracked() == 1.0))
        });
        let columns = Memo::new(move |_| store.shown_day().is_none().then(|| store.day().day_count()));
        Effect::watch(move || columns.track(), move |(), _, _| zoom.set(1.0), false);
        let shows_pay = Memo::new(move |_| board.get().day.is_costed());
        Self { axis: Memo::new(move |_| placed.get().1), zoom, shows_pay, columns, rows }
    }

    pub(super) fn is_slim(self) -> bool {
        // A pane that is not measured yet has no width.
        (1.0..SLIM_PANE).contains(&self.rows.size.get().width)
    }

    pub(super) fn shows_pay(self) -> bool {
        self.shows_pay.get()
    }

    pub(super) fn head_width(self) -> f64 {
        match (self.is_slim(), self.shows_pay() || self.columns.get().is_some()) {
            (true, _) => SLIM_HEAD_WIDTH,
            (false, true) => WIDE_HEAD_WIDTH,
            (false, false) => HEAD_WIDTH,
        }
    }

    /// Of a lane, in pixels.
    pub(super) fn width(self) -> f64 {
        let least = self.columns.get().map_or(0.0, |days| f64::from(days) * LEAST_DAY_WIDTH);
        (self.in_view().max(least) * self.zoom.get()).floor()
    }

    /// Of a day's column, while all days are shown.
    pub(super) fn day_width(self) -> f64 {
        self.width() / f64::from(self.columns.get().unwrap_or(1))
    }

    /// Each with its place, so that they differ whenever the axis moves.
    pub(super) fn ticks(self) -> Vec<(Time, String)> {
        self.axis.get().ticks(self.width()).into_iter().map(|tick| (tick, self.left(tick))).collect()
    }

    pub(super) fn period(self) -> Period {
        self.axis.get().period()
    }

    /// From the start of a lane.
    pub(super) fn pixel(self, time: Time) -> f64 {
        self.axis.get().percent(time) / 100.0 * self.width()
    }

    /// Where in the window a time is.
    pub(super) fn client_x(self, time: Time) -> f64 {
        untrack(|| self.origin() + self.pixel(time))
    }

    /// The time at a place in the window.
    pub(super) fn time_at(self, client_x: f64) -> Time {
        untrack(|| self.axis.get().time(100.0 * (client_x - self.origin()) / self.width()))
    }

    /// As CSS.
    pub(super) fn left(self, time: Time) -> String {
        format!("{:.4}%", self.axis.get().percent(time))
    }

    /// The style that lays an element over a period.
    pub(super) fn over(self, period: Period) -> String {
        let axis = self.axis.get();
        let (from, to) = (axis.percent(period.from), axis.percent(period.to));
        format!("left:{from:.4}%;width:{:.4}%", to - from)
    }

    /// Zooms, keeping still the time under the pointer's `client_x`, or else in the middle.
    pub(super) fn zoom_by(self, factor: f64, client_x: Option<f64>) {
        let Some(scroller) = self.rows.scroller.get_untracked() else { return };
        let (before, in_view, seconds) = untrack(|| (self.zoom.get(), self.in_view(), self.axis.get().seconds()));
        let most = self.columns.get_untracked().map_or(seconds / LEAST_SECONDS_IN_VIEW, f64::from);
        let after = (before * factor).clamp(1.0, most.max(4.0));
        let lanes_left = scroller.get_bounding_client_rect().left() + untrack(|| self.head_width());
        let fixed = client_x.map_or(in_view / 2.0, |x| (x - lanes_left).max(0.0));
        let scroll = (f64::from(scroller.scroll_left()) + fixed) * after / before - fixed;
        self.zoom.set(after);
        // The lanes must have their new width before they can scroll that far.
        request_animation_frame(move || scroller.set_scroll_left(scroll.round() as i32));
    }

    /// Scrolls as little as shows a stretch of time.
    pub(super) fn reveal(self, from: Time, to: Time) {
        const MARGIN: f64 = 16.0;
        let Some(scroller) = self.rows.scroller.get() else { return };
        let scroll = f64::from(scroller.scroll_left())
            .max(self.pixel(to) + MARGIN - self.in_view())
            .min(self.pixel(from) - MARGIN);
        scroller.set_scroll_left(scroll as i32);
    }

    /// Where in the window the lanes start.
    fn origin(self) -> f64 {
        let left =
            |scroller: HtmlDivElement| scroller.get_bounding_client_rect().left() - f64::from(scroller.scroll_left());
        self.rows.scroller.get().map_or(0.0, left) + self.head_width()
    }

    fn in_view(self) -> f64 {
        (self.rows.size.get().width - self.head_width() - 1.0).max(200.0)
    }
}

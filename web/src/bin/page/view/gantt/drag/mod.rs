//! Moving a task, by pointer or by keys: from picking it up to the drop.

mod keys;
mod pointer;
mod refused;
mod shown;

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use fieldday::{Proposal, Refusal, TaskIndex};
use fieldday_web::board::{Board, Workday};
use fieldday_web::hand::{Aim, Forecast, Grip, Hand};
use leptos::prelude::*;

pub(super) use self::keys::Hint;
use self::pointer::Press;
pub(super) use self::refused::Refused;
pub(super) use self::shown::{Ghosts, Slots, Tip};
use super::scale::Scale;
use super::{ROW_HEIGHT, RULER_HEIGHT};
use crate::state::{Action, Store, Tone};
use crate::widgets::Rows;

/// The timetable's geometry, and the gesture that is under way on it.
#[derive(Clone, Copy)]
pub(crate) struct Drag {
    pub(super) store: Store,
    pub(super) rows: Rows,
    pub(super) scale: Scale,
    /// The plan to draw. It stands still from a press until the drop is settled, while a solver may go on.
    pub(super) board: Signal<Arc<Board>>,
    frozen: RwSignal<Option<Arc<Board>>>,
    press: StoredValue<Option<Press>, LocalStorage>,
    hand: RwSignal<Option<Rc<Hand>>, LocalStorage>,
    /// The task in hand, and those that move with it.
    pub(super) carried: Memo<Vec<TaskIndex>>,
    /// Where there are several days, those of each technician that have a slot for it.
    free_days: Memo<BTreeSet<Workday>>,
    aim: RwSignal<Aim>,
    forecast: Memo<Option<Forecast>>,
    /// The point of the window that the forecast is shown beside.
    anchor: RwSignal<(f64, f64)>,
    refusal: RwSignal<Option<Refusal>>,
}

impl Drag {
    /// Makes the one that the panes of a workspace share.
    pub(crate) fn provide(store: Store) {
        let frozen = RwSignal::new(None::<Arc<Board>>);
        let board = Signal::derive(move || {
            let live = store.board();
            frozen.get().filter(|frozen| frozen.has_same_rules(&live)).unwrap_or(live)
        });
        let (hand, aim) = (RwSignal::new_local(None::<Rc<Hand>>), RwSignal::new(Aim::Nowhere));
        let rows = Rows::new(ROW_HEIGHT, RULER_HEIGHT);
        let drag = Self {
            store,
            rows,
            scale: Scale::new(store, board, rows),
            board,
            frozen,
            press: StoredValue::new_local(None),
            hand,
            carried: Memo::new(move |_| hand.get().map(|hand| hand.tasks()).unwrap_or_default()),
            free_days: Memo::new(move |_| {
                let hand = hand.get().filter(|_| store.day().has_several_days());
                hand.iter().flat_map(|hand| hand.free_days()).collect()
            }),
            aim,
            forecast: Memo::new(move |_| hand.get().map(|hand| hand.forecast(aim.get()))),
            anchor: RwSignal::default(),
            refusal: RwSignal::new(None),
        };
        // The listeners end with the workspace.
        StoredValue::new_local((drag.follow_pointer(), drag.follow_keys()));
        provide_context(drag);
    }

    /// To be called while a component is made.
    pub(crate) fn of_workspace() -> Self {
        expect_context()
    }

    pub(crate) fn is_carrying(self) -> bool {
        !self.carried.read().is_empty()
    }

    pub(crate) fn is_over_left_out(self) -> bool {
        self.aim.get() == Aim::LeftOut
    }

    fn freeze(self) -> Arc<Board> {
        let board = untrack(|| self.board.get());
        self.frozen.set(Some(board.clone()));
        board
    }

    fn take(self, task: TaskIndex, grip: Grip) -> Option<Rc<Hand>> {
        let board = self.freeze();
        self.store.send(Action::SelectInPlace(task));
        let hand = Hand::take(board, task, grip).map_err(|refusal| self.refuse(refusal)).ok().map(Rc::new);
        self.hand.set(hand.clone());
        hand
    }

    fn aim_at(self, aim: Aim) {
        if self.aim.get_untracked() != aim {
            self.aim.set(aim);
        }
    }

    fn release(self) {
        match self.hand.get_untracked().and_then(|hand| hand.release(self.aim.get_untracked())) {
            Some(Ok(proposal)) => self.accept(&proposal),
            Some(Err(refusal)) => self.refuse(refusal),
            None => self.cancel(),
        }
    }

    fn accept(self, proposal: &Proposal) {
        self.cancel();
        if let Err(errors) = self.store.accept(proposal) {
            self.store.shell().notify(Tone::Error, "The task could not be moved. Nothing has changed.", errors);
        }
    }

    fn refuse(self, refusal: Refusal) {
        self.empty_hand();
        self.refusal.set(Some(refusal));
    }

    fn cancel(self) {
        self.empty_hand();
        self.refusal.set(None);
        self.frozen.set(None);
    }

    fn empty_hand(self) {
        self.press.set_value(None);
        self.hand.set(None);
        self.aim_at(Aim::Nowhere);
    }
}

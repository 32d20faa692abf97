//! Booking a call or an emergency: the offers follow the form as it is typed, and one key takes one.

use fieldday::{Offer, Scenario, TechnicianIndex, Visit};
use fieldday_web::board::Selection;
use fieldday_web::form::{Call, Form, Terms};
use fieldday_web::words::at;
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, SubmitEvent};

use super::fields::Fields;
use crate::state::{Action, Store};
use crate::widgets::Dialog;

/// A pause in typing. Offers for a large day take too long to work out at every key.
const PAUSE_MILLISECONDS: u32 = 200;

/// The solver stops, so that what the customer is offered stays true.
pub(super) fn show_booking(store: Store, make: impl FnOnce(&Scenario) -> Form) {
    let store = store.live();
    store.send(Action::Stop);
    let form = make(&untrack(|| store.scenario()));
    store.shell().show_dialog(move |close| Desk::new(store, form.clone(), close).view());
}

#[derive(Clone, Copy)]
struct Desk {
    fields: Fields,
    /// What the form asks for, once it is complete.
    call: Memo<Option<Call>>,
    /// The offers for that, once they are worked out.
    offers: RwSignal<Option<Vec<Offer>>>,
    close: Callback<()>,
}

impl Desk {
    fn new(store: Store, form: Form, close: Callback<()>) -> Self {
        let fields = Fields::new(store, form);
        let call = Memo::new(move |_| fields.form.get().asked());
        let desk = Self { fields, call, offers: RwSignal::new(None), close };
        // Each timer takes the place of the last, which ends that one.
        Effect::new(move |_: Option<Option<Timeout>>| {
            desk.offers.set(None);
            call.get().map(|call| Timeout::new(PAUSE_MILLISECONDS, move || desk.answer(&call)))
        });
        desk
    }

    fn answer(self, call: &Call) {
        let offers = call.offers(&untrack(|| self.fields.store.scenario()));
        self.fields.form.write().refuse(offers.as_ref().err().map_or(&[], |errors| errors.messages()));
        self.offers.set(Some(offers.unwrap_or_default()));
    }

    /// Only an offer that is on the screen can be taken.
    fn take(self, position: usize) {
        let offer = self.offers.read_untracked().iter().flatten().nth(position).cloned();
        let Some((offer, call)) = offer.zip(self.call.get_untracked()) else { return };
        let store = self.fields.store;
        if let Err(messages) = store.accept(&offer.proposal) {
            return self.fields.form.write().refuse(&messages);
        }
        store.send(Action::Select(offer.proposal.scenario.day().find_task(call.task()).map(Selection::Task)));
        self.close.run(());
    }

    /// The positions of the offers, as they are shown.
    fn order(self) -> Vec<usize> {
        let (call, offers) = (self.call.read_untracked(), self.offers.read_untracked());
        call.as_ref().zip(offers.as_ref()).map(|(call, offers)| call.order(offers)).unwrap_or_default()
    }

    fn view(self) -> impl IntoView {
        let on_submit = move |event: SubmitEvent| {
            event.prevent_default();
            let asked = self.fields.form.write().asked();
            if asked.is_some() { self.take(0) } else { self.fields.show_first_fault() }
        };
        let on_key = move |event: KeyboardEvent| {
            let digit = event.code().strip_prefix("Digit").and_then(|digit| digit.parse::<usize>().ok());
            if let Some(number @ 1..) = digit.filter(|_| event.alt_key() && !event.ctrl_key()) {
                event.prevent_default();
                self.order().get(number - 1).into_iter().for_each(|&position| self.take(position));
            }
        };
        let known = Memo::new(move |_| self.fields.form.read().known_task());
        let present = move || {
            let (task, board) = (known.get()?, self.fields.store.board());
            let planned = |(who, visit): (TechnicianIndex, &Visit)| {
                format!("Now planned with {} at {}.", board.day[who].label(), at(&board.day, visit.start))
            };
            let left_out =
                if board.day.has_several_days() { "Left out so far." } else { "A task of this day, left out so far." };
            let text = board.visit(task).map_or(left_out.to_owned(), planned);
            Some(view! { <p class="present">{text}</p> })
        };
        view! {
            <Dialog title=self.fields.form.read_untracked().title.clone() close=self.close width=880>
                <div class="booking" on:keydown=on_key>
                    <form on:submit=on_submit>{self.fields.view()}<button hidden></button></form>
                    <section class="offers" aria-label="Offers" aria-live="polite">{present}{move || self.offers()}</section>
                </div>
            </Dialog>
        }
    }

    fn offers(self) -> AnyView {
        let say = |text: &'static str| view! { <p class="empty">{text}</p> }.into_any();
        let (call, offers) = (self.call.read(), self.offers.read());
        let Some(call) = &*call else { return say("The best times show here as soon as the form is filled in.") };
        let Some(offers) = &*offers else { return say("Looking…") };
        let heading = match offers.first() {
            None if !self.fields.form.read().faults.is_empty() => return say("This cannot be booked."),
            None => {
                return say("Nobody can do it then, even if others make way. Try another time, or check its skills.");
            }
            Some(offer) if offer.displaces => "Others would have to make way",
            Some(_) if call.compares_days(offers) => "The best free time of each day",
            Some(_) => "Free times, best first",
        };
        let offer =
            |(row, position): (usize, usize)| self.offer(row, position, Terms::of(&offers[position], call.task()));
        let full = call.full_days(&untrack(|| self.fields.store.scenario()), offers);
        let remarks = [
            full.map(|days| format!("No free time on {days}.")),
            call.compares_days(offers).then(|| "Type a day as the wanted start to see more of its times.".to_owned()),
        ];
        let offers = view! {
            <h3>{heading}</h3>
            {self.order().into_iter().enumerate().map(offer).collect_view()}
            {remarks.map(|remark| remark.map(|remark| view! { <small>{remark}</small> }))}
        };
        offers.into_any()
    }

    /// The offer at `position` among them all, best first, which is shown in this `row`.
    fn offer(self, row: usize, position: usize, terms: Terms) -> impl IntoView {
        let key = if position == 0 { Some("Enter".to_owned()) } else { (row < 9).then(|| format!("Alt+{}", row + 1)) };
        let displaced =
            terms.displaced.into_iter().map(|sentence| view! { <small class="displaced">{sentence}</small> });
        view! {
            <button class="offer" class:best=position == 0 on:click=move |_| self.take(position)>
                <time>{terms.day.map(|day| view! { <small>{day}" "</small> })}{terms.start}</time>
                <span><strong>{terms.technician}</strong><small>{terms.cost}</small>{displaced.collect_view()}</span>
                {key.map(|key| view! { <kbd>{key}</kbd> })}
            </button>
        }
    }
}

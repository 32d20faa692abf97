//! The Export menu, and one technician's run sheet and calendar.

use std::cell::Cell;

use fieldday::export::{Export, Format, Issue, day_to_export, day_workbook, file_stem, scenario_suffix, template};
use fieldday::{Origin, Plan, Project, Scenario, TechnicianIndex, write_day};
use fieldday_web::words;
use gloo::events::EventListener;
use gloo::utils::{body, document};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlIFrameElement, MouseEvent};

use super::import::origin;
use super::single_file;
use crate::state::{Shell, Store, Tone, download};
use crate::widgets::{Menu, MenuItem};

/// The id of the frame that run sheets are printed from.
const PRINTER: &str = "printer";

thread_local! {
    /// When the last calendar was issued. A sequence counts seconds, so no two may share one.
    static LAST_CALENDAR: Cell<i64> = const { Cell::new(0) };
}

#[component]
pub(super) fn ExportMenu(store: Store) -> impl IntoView {
    let wants_one_day = RwSignal::new(false);
    let part = move || Part { technician: None, day: untrack(|| day_on_screen(store).filter(|_| wants_one_day.get())) };
    let plan = move |format, suffix: &'static str| move || save_plan(store, part(), format, suffix);
    let day = move |format| move || save_day(store, format);
    let hint = move |of_one, of_several| if store.day().has_several_days() { of_several } else { of_one };
    view! {
        <Menu label="Export">
            {day_on_screen(store).map(|shown| choice_of_days(store.day().day_name(shown), wants_one_day))}
            <MenuItem label="Print run sheets" hint=hint("A page for each technician", "A page for each technician and shift") choose=move || print(store, part()) />
            <MenuItem label="Run sheets (HTML)" hint="The same pages, to send or print later" choose=plan(Format::RunSheets, "run-sheets") />
            <MenuItem label="Calendars (ICS)" hint="A zip with a calendar for each technician" choose=plan(Format::Calendars, "calendars") />
            <MenuItem label="Plan (workbook)" hint="Visits, left out, totals and changes, for Excel" choose=plan(Format::Workbook, "plan") />
            <MenuItem label="Plan (CSV)" hint="The visits, with your own columns" choose=plan(Format::Csv, "plan") />
            <MenuItem label="Plan (JSON)" hint=hint("Routes, times, and why tasks are left out", "All days: routes, times, and why tasks are left out") choose=plan(Format::Json, "plan") />
            <MenuItem label="Routes (GeoJSON)" hint="Lines and stops, for a map" choose=plan(Format::GeoJson, "routes") />
            <MenuItem label="Day (workbook)" hint=hint("To edit in Excel and open again", "All days, to edit in Excel and open again") choose=day(Format::Workbook) />
            <MenuItem label="Day (JSON)" hint=hint("Tasks, technicians and rules", "All days: tasks, technicians and rules") choose=day(Format::Json) />
            <MenuItem label="Template (workbook)" hint="Blank, with an example row" choose=move || save_template(store.shell()) />
            <MenuItem label="Planner with this day (HTML)" hint="One file to send: it opens on this plan, with no network" choose=move || single_file::export(store) />
        </Menu>
    }
}

/// The two items that say whether the plan's exports hold all days or the one of this name. They leave the menu open.
fn choice_of_days(name: String, wants_one_day: RwSignal<bool>) -> impl IntoView {
    [("All days".to_owned(), false), (format!("Only {name}"), true)].map(|(label, is_one)| {
        let choose = move |event: MouseEvent| {
            event.stop_propagation();
            wants_one_day.set(is_one);
        };
        let is_chosen = move || (wants_one_day.get() == is_one).to_string();
        view! { <button role="menuitemradio" aria-checked=is_chosen tabindex="-1" on:click=choose>{label}</button> }
    })
}

/// Which of several days is on screen, unless all are.
fn day_on_screen(store: Store) -> Option<u32> {
    store.shown_day().filter(|_| store.day().has_several_days())
}

/// Whose and which day's part of the plan is exported. `None` is all.
#[derive(Clone, Copy)]
struct Part {
    technician: Option<TechnicianIndex>,
    day: Option<u32>,
}

impl Part {
    fn of(self, issue: Issue<'_>) -> Issue<'_> {
        self.day.into_iter().fold(self.technician.into_iter().fold(issue, Issue::only), Issue::on_day)
    }
}

/// What can be handed to one technician: the run sheets of what is on screen, and a calendar of all their days.
pub(super) fn technician_papers(store: Store, technician: TechnicianIndex) -> impl IntoView {
    let theirs = Part { technician: Some(technician), day: None };
    let calendar = move |_| {
        let name = format!("{}-{}", stem(store), file_stem(untrack(|| store.day())[technician].label()));
        save(store.shell(), &name, Format::Calendar, for_the_crew(store, theirs, Format::Calendar));
    };
    view! {
        <div class="commands-of">
            <button on:click=move |_| print(store, Part { day: untrack(|| day_on_screen(store)), ..theirs })>"Print run sheet"</button>
            <button on:click=calendar>"Save calendar"</button>
        </div>
    }
}

pub(super) fn save_template(shell: Shell) {
    save(shell, "fieldday-template", Format::Workbook, template());
}

/// The open scenario's, unless that is the main plan.
pub(super) fn scenario_name(project: &Project) -> Option<&str> {
    (project.open_position() > 0).then(|| &*project.scenarios()[project.open_position()].0)
}

/// What the names of the open scenario's files begin with.
pub(super) fn stem(store: Store) -> String {
    store.stem() + &untrack(|| store.with_project(|project| scenario_suffix(scenario_name(project))))
}

/// What an export needs besides the plan. It is taken at the click, since another scenario may be open when it is written.
struct Source {
    origin: Origin,
    scenario: Option<String>,
}

impl Source {
    fn of(store: Store) -> Self {
        let scenario = untrack(|| store.with_project(|project| scenario_name(project).map(str::to_owned)));
        Self { origin: untrack(|| origin(store)), scenario }
    }

    fn issue<'a>(&'a self, scenario: &'a Scenario, plan: &'a Plan, format: Format) -> Issue<'a> {
        let now = js_sys::Date::new_0();
        let mut second = (now.get_time() / 1000.0) as i64;
        if format == Format::Calendar || format == Format::Calendars {
            second = second.max(LAST_CALENDAR.get() + 1);
            LAST_CALENDAR.set(second);
        }
        // The browser's offset is how many minutes UTC is ahead.
        let issue = Issue::new(scenario, plan, &self.origin, second, (-60.0 * now.get_timezone_offset()) as i32);
        self.scenario.as_deref().into_iter().fold(issue, Issue::of_scenario).in_unit(words::unit())
    }
}

fn save_day(store: Store, format: Format) {
    let Source { origin, scenario } = Source::of(store);
    let day = day_to_export(&untrack(|| store.day()), &origin, scenario.as_deref());
    match format {
        Format::Json => download(&format!("{}.json", stem(store)), format.media_type(), write_day(&day).as_bytes()),
        _ => save(store.shell(), &format!("{}-day", stem(store)), format, day_workbook(&day)),
    }
}

fn save_plan(store: Store, part: Part, format: Format, suffix: &str) {
    let day = untrack(|| store.day());
    let only = part.day.filter(|_| format != Format::Json);
    let date = only.map(|only| format!("-{}", day.date_of(only).unwrap_or_else(|| file_stem(&day.day_name(only)))));
    let (shell, name) = (store.shell(), format!("{}-{suffix}{}", stem(store), date.unwrap_or_default()));
    if matches!(format, Format::RunSheets | Format::Calendars) {
        return save(shell, &name, format, for_the_crew(store, part, format));
    }
    let source = Source::of(store);
    store.with_explained_plan(move |board, plan| {
        save(shell, &name, format, part.of(source.issue(&board.scenario, &plan, format)).write(format));
    });
}

/// The crew's papers give no reasons for what is left out, and so need not wait for them.
fn for_the_crew(store: Store, part: Part, format: Format) -> Export {
    let (scenario, source) = (untrack(|| store.scenario()), Source::of(store));
    let plan = scenario.plan();
    part.of(source.issue(&scenario, &plan, format)).write(format)
}

fn save(shell: Shell, stem: &str, format: Format, Export { bytes, warnings, .. }: Export) {
    let name = format!("{stem}.{}", format.extension());
    download(&name, format.media_type(), &bytes);
    if !warnings.is_empty() {
        shell.notify(Tone::Warning, format!("{name} is saved. Please note"), warnings);
    }
}

/// The frame stays until the next print, since some browsers still read it after `print` has returned.
fn print(store: Store, part: Part) {
    let pages = for_the_crew(store, part, Format::RunSheets);
    document().get_element_by_id(PRINTER).inspect(|old| old.remove());
    let frame: HtmlIFrameElement = document().create_element("iframe").unwrap_throw().unchecked_into();
    frame.set_id(PRINTER);
    frame.set_title("Run sheets");
    frame.set_srcdoc(&String::from_utf8_lossy(&pages.bytes));
    let (loaded, shell) = (frame.clone(), store.shell());
    EventListener::once(&frame, "load", move |_| {
        if loaded.content_window().is_none_or(|window| window.print().is_err()) {
            let advice = "Save them with Run sheets (HTML) in the Export menu, and print that file.".to_owned();
            shell.notify(Tone::Error, "The browser did not print the run sheets", vec![advice]);
        }
    })
    .forget();
    body().append_child(&frame).unwrap_throw();
}

//! The command line.

mod addresses;
mod arguments;
mod check;
mod compare;
mod convert;
mod examples;
mod export;
mod http;
mod input;
mod inspect;
mod memory;
mod now;
mod output;
mod rates;
mod replan;
mod roads;
mod roll;
mod run;
mod search;
mod signals;
mod slots;
mod solve;
mod terminal;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use fieldday::{InputErrors, Unsuited};

use arguments::Command;

/// Why a command gave no result: one message for each thing to mend.
struct Failure(Vec<String>);

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self(vec![message])
    }
}

impl From<InputErrors> for Failure {
    fn from(errors: InputErrors) -> Self {
        Self(errors.messages().to_vec())
    }
}

impl From<Unsuited> for Failure {
    fn from(unsuited: Unsuited) -> Self {
        unsuited.to_string().into()
    }
}

fn main() -> ExitCode {
    let started = Instant::now();
    output::survive_size_limit();
    let outcome = match Command::parse() {
        Command::Solve(arguments) => solve::solve(&arguments, started),
        Command::Compare(arguments) => compare::compare(&arguments),
        Command::Convert(arguments) => convert::convert(&arguments),
        Command::Inspect(arguments) => inspect::inspect(&arguments),
        Command::Slots(arguments) => slots::slots(&arguments),
        Command::Roll(arguments) => roll::roll(&arguments),
        Command::Export(arguments) => export::export(&arguments, started),
        Command::Template(arguments) => convert::template(&arguments),
        Command::Check(arguments) => check::check(&arguments),
    };
    outcome.unwrap_or_else(|Failure(messages)| {
        messages.iter().for_each(|message| terminal::say(&format!("error: {message}")));
        ExitCode::from(2)
    })
}

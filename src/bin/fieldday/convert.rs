//! `fieldday convert`.

use std::process::ExitCode;

use fieldday::{ReadDay, write_day};

use crate::output::Output;
use crate::{Failure, arguments, input, terminal};

pub(crate) fn convert(arguments: &arguments::Convert) -> Result<ExitCode, Failure> {
    let output = Output::prepare(arguments.out.as_deref(), &arguments.sources.files)?;
    let ReadDay { day, warnings, .. } = input::day(&arguments.sources)?;
    terminal::warn(&warnings);
    output.write(write_day(&day))?;
    Ok(ExitCode::SUCCESS)
}

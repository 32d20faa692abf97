//! `fieldday convert` and `fieldday template`.

use std::path::Path;
use std::process::ExitCode;

use fieldday::ReadDay;
use fieldday::export::Format;

use crate::output::Output;
use crate::{Failure, arguments, export, input, terminal};

pub(crate) fn convert(arguments: &arguments::Convert) -> Result<ExitCode, Failure> {
    let format = export::format(arguments.out.as_deref(), export::OF_A_DAY)?;
    let output = Output::prepare(arguments.out.as_deref(), &arguments.sources.files)?;
    let ReadDay { day, warnings, .. } = input::day(&arguments.sources)?;
    terminal::warn(&warnings);
    export::day(&output, format, &day)?;
    Ok(ExitCode::SUCCESS)
}

pub(crate) fn template(arguments: &arguments::Template) -> Result<ExitCode, Failure> {
    let path = &arguments.out;
    if export::format(Some(path), &[Format::Workbook])? != Format::Workbook {
        return Err("the template is a workbook. End --out with .xlsx".to_owned().into());
    } else if path.exists() {
        return Err(format!(
            "{} is there already, and may have been filled in. Give --out another name",
            path.display()
        )
        .into());
    }
    Output::prepare(Some(path), None::<&Path>)?.write(fieldday::export::template().bytes)?;
    terminal::say(&format!("wrote {}", path.display()));
    Ok(ExitCode::SUCCESS)
}

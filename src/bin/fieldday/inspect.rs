//! `fieldday inspect`.

use std::process::ExitCode;

use fieldday::FileKind;
use fieldday::sheets::Import;
use serde_json::json;

use crate::output::Output;
use crate::{Failure, arguments, input};

pub(crate) fn inspect(arguments: &arguments::Inspect) -> Result<ExitCode, Failure> {
    let (files, extracts) = input::files(&arguments.files)?;
    if let Some(whole) = files.iter().find(|file| file.kind() != FileKind::Sheet && !file.bytes.trim_ascii().is_empty())
    {
        return Err(format!("{} is not a sheet. Give workbooks or CSV, or use fieldday convert.", whole.name).into());
    }
    let inspection = match Import::new(&files) {
        Ok(import) => input::placed(import, &extracts, &arguments.sheets)?.inspect(),
        Err(errors) => format!("{:#}\n", json!({"tables": [], "questions": [], "errors": errors.messages()})),
    };
    Output::Standard.write(inspection)?;
    Ok(ExitCode::SUCCESS)
}

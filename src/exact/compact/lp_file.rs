//! The compact model in the CPLEX LP format, which other solvers read.

use std::fmt::{self, Display};
use std::sync::Arc;

use super::admission::{Unsuited, admit_to_write};
use super::model::Model;
use crate::lp::{Constraint, Term, Variable};
use crate::model::Day;
use crate::problem::Problem;

/// Some readers take no line of more than 255 characters.
const TERMS_A_LINE: usize = 4;
const LONGEST_ID: usize = 200;

const LEGEND: &str = "\
\\ A fieldday day as a compact model. Times are seconds from midnight.
\\ x_P_I_J  technician P drives from task I to task J; 0 is their start or end
\\ z_P_I_K  technician P does task I, in window K of those open to them
\\ y_I      task I is left out
\\ t_I      when task I starts
\\ rest_P_B when break B of technician P starts
\\ one      is 1, and carries the constant of the objective
";

/// `past` is what the part of the day that is over adds to the objective.
pub(crate) fn write_lp(problem: &Arc<Problem>, past: f64) -> Result<String, Unsuited> {
    let problem = &admit_to_write(problem)?;
    let mut model = Model::new(problem);
    model.mip.program.variables[model.one].value += past;
    Ok(File(&model, &problem.rest).to_string())
}

struct File<'a>(&'a Model, &'a Day);

impl Display for File<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mip = &self.0.mip;
        self.head(out)?;
        write!(out, "Maximize\n objective:")?;
        let values = mip.program.variables.iter().map(|variable| variable.value).enumerate();
        self.sum(out, values.filter(|&(variable, value)| value != 0.0 || variable == self.0.one))?;
        writeln!(out, "\nSubject To")?;
        for (name, Constraint { terms, least, most }) in mip.constraint_names.iter().zip(&mip.program.constraints) {
            write!(out, " {name}:")?;
            self.sum(out, terms.iter().copied())?;
            match (least.is_finite(), most.is_finite()) {
                (true, true) => writeln!(out, " = {least}")?,
                (true, false) => writeln!(out, " >= {least}")?,
                (false, _) => writeln!(out, " <= {most}")?,
            }
        }
        writeln!(out, "Bounds")?;
        let mut binaries = mip.binaries.iter().map(|binary| binary.0).peekable();
        for (index, Variable { least, most, .. }) in mip.program.variables.iter().enumerate() {
            if binaries.next_if_eq(&index).is_none() {
                writeln!(out, " {least} <= {} <= {most}", mip.variable_names[index])?;
            }
        }
        writeln!(out, "Binaries")?;
        mip.binaries.iter().try_for_each(|binary| writeln!(out, " {}", mip.variable_names[binary.0]))?;
        writeln!(out, "End")
    }
}

impl File<'_> {
    /// Ids appear only here, in comments of plain ASCII.
    fn head(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (File(model, day), penalty) = (self, self.0.scale.penalty);
        out.write_str(LEGEND)?;
        if day.tasks.iter().filter(|task| task.is_required()).count() > model.scale.impossible as usize {
            writeln!(out, "\\ The y of a required task costs {penalty}, which is no part of the day's objective.")?;
        }
        let technicians = (1..).zip(&day.technicians).map(|(number, who)| ("technician", number, &who.id));
        let has_shifts = day.shifts().count() > day.technicians.len();
        for (number, shift) in (1..).zip(day.shifts()).filter(|_| has_shifts) {
            let (who, day) = (shift.technician.0 + 1, day.day_of(shift));
            writeln!(out, "\\ P = {number} is the shift of technician {who} on day {day}")?;
        }
        let tasks = (1..).zip(&day.tasks).map(|(number, task)| ("task", number, &task.id));
        technicians.chain(tasks).try_for_each(|(kind, number, id)| {
            writeln!(out, "\\ {kind} {number} is \"{}\"", String::from_iter(id.escape_default().take(LONGEST_ID)))
        })
    }

    fn sum(&self, out: &mut fmt::Formatter<'_>, terms: impl Iterator<Item = Term>) -> fmt::Result {
        for (index, (variable, coefficient)) in terms.enumerate() {
            let gap = if index > 0 && index % TERMS_A_LINE == 0 { "\n  " } else { " " };
            let (sign, name) = (if coefficient < 0.0 { '-' } else { '+' }, self.0.mip.variable_names[variable]);
            match coefficient.abs() {
                1.0 => write!(out, "{gap}{sign} {name}")?,
                size @ (0.0 | 1e-4..1e16) => write!(out, "{gap}{sign} {size} {name}")?,
                size => write!(out, "{gap}{sign} {size:e} {name}")?,
            }
        }
        Ok(())
    }
}

//! Lays JSON out for people: a line for each task, visit or row of a matrix.

use std::io;

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// The text of `value`. Each entry of a list or object gets its own line if `breaks` says so of the brackets that are
/// open around it, outermost first.
pub(crate) fn lay_out(value: &impl Serialize, breaks: fn(&[u8]) -> bool) -> String {
    let mut text = Vec::new();
    let layout = Layout { breaks, open: Vec::new(), is_empty: true };
    value.serialize(&mut Serializer::with_formatter(&mut text, layout)).expect("every key is text");
    text.push(b'\n');
    String::from_utf8(text).expect("JSON is UTF-8")
}

struct Layout {
    breaks: fn(&[u8]) -> bool,
    open: Vec<u8>,
    /// Whether the innermost open list or object has no entry yet.
    is_empty: bool,
}

impl Layout {
    fn is_broken(&self) -> bool {
        (1..=self.open.len()).all(|depth| (self.breaks)(&self.open[..depth]))
    }

    fn begin(&mut self, out: &mut (impl io::Write + ?Sized), bracket: u8) -> io::Result<()> {
        self.open.push(bracket);
        self.is_empty = true;
        out.write_all(&[bracket])
    }

    fn entry(&mut self, out: &mut (impl io::Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.is_empty = false;
        match (self.is_broken(), is_first) {
            (true, _) => write!(out, "{}\n{:2$}", if is_first { "" } else { "," }, "", 2 * self.open.len()),
            (false, true) => Ok(()),
            (false, false) => out.write_all(b", "),
        }
    }

    fn end(&mut self, out: &mut (impl io::Write + ?Sized), bracket: u8) -> io::Result<()> {
        if self.is_broken() && !self.is_empty {
            write!(out, "\n{:1$}", "", 2 * (self.open.len() - 1))?;
        }
        self.open.pop();
        self.is_empty = false;
        out.write_all(&[bracket])
    }
}

impl Formatter for Layout {
    fn begin_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, b'[')
    }

    fn begin_array_value<W: io::Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.entry(out, is_first)
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b']')
    }

    fn begin_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, b'{')
    }

    fn begin_object_key<W: io::Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.entry(out, is_first)
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b'}')
    }
}

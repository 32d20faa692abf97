//! Names a day's tasks, technicians and places in text, and finds them again.

use std::collections::HashSet;

use fieldday::Day;

/// As many as a list shows without scrolling.
pub(super) const MOST_SUGGESTIONS: usize = 8;

/// Whether an id and a name are the ones meant.
type Test<'a> = &'a dyn Fn(&str, &str) -> bool;

/// Something that a box could hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    /// What choosing it puts in the box.
    pub text: String,
    /// Shown beside it.
    pub remark: String,
}

/// One of a day's lists, as ids with what people call them.
pub(super) struct Names<'a> {
    noun: &'static str,
    entries: Vec<(&'a str, &'a str)>,
}

impl<'a> Names<'a> {
    pub(super) fn tasks(day: &'a Day) -> Self {
        Self { noun: "task", entries: day.tasks().iter().map(|task| (&*task.id, task.label())).collect() }
    }

    pub(super) fn technicians(day: &'a Day) -> Self {
        Self { noun: "technician", entries: day.technicians().iter().map(|who| (&*who.id, who.label())).collect() }
    }

    pub(super) fn places(day: &'a Day) -> Self {
        let entries = day.locations().iter().map(|place| (&*place.id, place.name.as_deref().unwrap_or(&place.id)));
        Self { noun: "place", entries: entries.collect() }
    }

    pub(super) fn id(&self, position: usize) -> &'a str {
        self.entries[position].0
    }

    pub(super) fn position(&self, id: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.0 == id)
    }

    /// The first id of this pattern that is not taken.
    pub(super) fn free_id(&self, numbered: impl Fn(usize) -> String, taken: &[&str]) -> String {
        let taken: HashSet<&str> = self.entries.iter().map(|entry| entry.0).chain(taken.iter().copied()).collect();
        (1..).map(numbered).find(|id| !taken.contains(&**id)).expect("a list is finite")
    }

    /// Its name, with its id where that alone would not find it.
    pub(super) fn text(&self, position: usize) -> String {
        let (id, label) = self.entries[position];
        if self.find(label) == Ok(Some(position)) { label.to_owned() } else { format!("{label} ({id})") }
    }

    /// What the text names, if anything. It is an error if it names several.
    pub(super) fn find(&self, text: &str) -> Result<Option<usize>, String> {
        let (text, lower) = (text.trim(), text.trim().to_lowercase());
        let with_id = |id: &str, label: &str| {
            let rest = text.strip_suffix(')')?.strip_suffix(id)?.strip_suffix('(')?;
            Some(rest.trim() == label.trim())
        };
        let tests: [Test<'_>; 4] = [
            &|id, label| with_id(id, label) == Some(true),
            &|_, label| label.trim() == text,
            &|id, _| id == text,
            &|_, label| label.trim().to_lowercase() == lower,
        ];
        for test in tests {
            let mut found = (0..).zip(&self.entries).filter(|(_, (id, label))| test(id, label));
            match (found.next(), found.next()) {
                (Some((position, _)), None) => return Ok(Some(position)),
                (Some(_), Some(_)) => return Err(format!("Several are called “{text}”. Choose one from the list.")),
                _ => {}
            }
        }
        Ok(None)
    }

    /// The id of what the text must name.
    pub(super) fn require(&self, text: &str) -> Result<&'a str, String> {
        let unknown = || format!("There is no {} “{}”. Choose one from the list.", self.noun, text.trim());
        self.find(text)?.map(|position| self.id(position)).ok_or_else(unknown)
    }

    /// The first few that have every word of the query, those that begin with it first.
    pub(super) fn suggest(&self, query: &str, remark: impl Fn(usize) -> String) -> Vec<Suggestion> {
        let query = query.trim().to_lowercase();
        let rank = |(position, (id, label)): (usize, &(&str, &str))| {
            let text = format!("{label} ({id})").to_lowercase();
            let is_exact = [id, label].iter().any(|name| name.to_lowercase() == query);
            let matches = query.split_whitespace().all(|word| text.contains(word));
            matches.then(|| (!is_exact, !text.starts_with(&query), position))
        };
        let mut ranked: Vec<_> = self.entries.iter().enumerate().filter_map(rank).collect();
        ranked.sort_unstable();
        let suggestion = |(_, _, position)| Suggestion { text: self.text(position), remark: remark(position) };
        ranked.into_iter().take(MOST_SUGGESTIONS).map(suggestion).collect()
    }
}

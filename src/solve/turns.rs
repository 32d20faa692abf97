//! Shares one seat's time between its engines.

/// What a step is spent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Turn {
    Search,
    Prove,
    Improve,
}

const TURNS: [Turn; 3] = [Turn::Search, Turn::Prove, Turn::Improve];

/// What each turn's part of the time is in proportion to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shares {
    pub(super) search: f64,
    pub(super) prove: f64,
    pub(super) improve: f64,
}

/// Gives each turn to whichever is furthest behind its share. It learns what a step took from the next one's time.
#[derive(Clone, Debug, Default)]
pub(super) struct Turns {
    /// By turn, the seconds that it has had, each divided by the share that it had then.
    had: [f64; 3],
    /// The last turn, its share, and when it began.
    last: Option<(Turn, f64, f64)>,
}

impl Turns {
    /// `None` if no turn has a share.
    pub(super) fn next(&mut self, now: f64, shares: Shares) -> Option<Turn> {
        let share = |turn: Turn| [shares.search, shares.prove, shares.improve][turn as usize];
        if let Some((turn, share, began)) = self.last.take() {
            self.had[turn as usize] += (now - began).max(1e-4) / share;
        }
        let waiting = TURNS.into_iter().filter(|&turn| share(turn) > 0.0);
        let turn = waiting.min_by(|&a, &b| self.had[a as usize].total_cmp(&self.had[b as usize]))?;
        // An engine with nothing to do saves up no time.
        self.had = self.had.map(|had| had.max(self.had[turn as usize]));
        self.last = Some((turn, share(turn), now));
        Some(turn)
    }
}

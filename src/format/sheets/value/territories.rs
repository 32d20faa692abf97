//! Lists of territories, such as `North; South:15`.

use super::money;

/// The entries of a list. The comma of `South:12,50` parts nothing, nor does one within a name that `is_known`.
/// Between semicolons, a comma parts only known names.
pub(in crate::format::sheets) fn territory_entries(text: &str, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut entries = Vec::new();
    for part in text.split([';', '\n', '|']).map(str::trim) {
        let names = without_cost(part).0;
        let is_one = is_known(names) || text.contains(';') && !names.split(',').any(|name| is_known(name.trim()));
        let mut start = 0;
        for (at, _) in part.match_indices(',').filter(|_| !is_one) {
            let is_in_cost = part[start..at].contains([':', '=', '('])
                && part[..at].ends_with(char::is_numeric)
                && part[at + 1..].starts_with(char::is_numeric);
            if !is_in_cost {
                entries.push(part[start..at].trim());
                start = at + 1;
            }
        }
        entries.push(part[start..].trim());
    }
    entries.retain(|entry| !entry.is_empty());
    entries
}

/// The name and the written cost of `South:15` or `South (+£15)`.
pub(in crate::format::sheets) fn without_cost(entry: &str) -> (&str, Option<&str>) {
    let bracketed = || entry.strip_suffix(')')?.rsplit_once('(').filter(|(_, inside)| money(inside).is_some());
    let split = entry.rsplit_once([':', '=']).or_else(bracketed);
    split.map_or((entry, None), |(name, cost)| (name.trim(), Some(cost.trim())))
}

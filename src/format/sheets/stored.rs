//! What is stored as the JSON `[version, value]`, and must open in every later release.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::value::RawValue;

/// Turns the value of one version into that of the next.
pub(super) type Migration = fn(&mut Value);

/// The migration to a version that only adds keys which have defaults.
pub(super) fn adds_keys(_: &mut Value) {}

/// There is no version number to edit. It is one more than the count of migrations, so raising it takes a migration.
pub(super) trait Stored: Serialize + DeserializeOwned {
    /// Entry `i` leads from version `i + 1` to the next. With each new one, add a sample to `tests/stored`.
    const MIGRATIONS: &[Migration];

    fn to_stored(&self) -> Option<String> {
        serde_json::to_string(&(Self::MIGRATIONS.len() + 1, self)).ok()
    }

    /// `None` for text that is damaged, or of a later release.
    fn from_stored(text: &str) -> Option<Self> {
        let (version, value): (usize, &RawValue) = serde_json::from_str(text).ok()?;
        let migrations = Self::MIGRATIONS.get(version.checked_sub(1)?..)?;
        if migrations.is_empty() {
            return serde_json::from_str(value.get()).ok();
        }
        let mut value: Value = serde_json::from_str(value.get()).ok()?;
        migrations.iter().for_each(|migrate| migrate(&mut value));
        serde_json::from_value(value).ok()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// Version 1 was minutes, version 2 a list of minutes, and version 3 is a list of seconds.
    impl Stored for Vec<u64> {
        const MIGRATIONS: &[Migration] =
            &[|value| *value = json!([value]), |value| value[0] = json!(value[0].as_u64().map(|minutes| 60 * minutes))];
    }

    #[test]
    fn every_earlier_version_goes_through_the_migrations_after_it() {
        assert_eq!(vec![120].to_stored().unwrap(), "[3,[120]]");
        for text in ["[1,2]", "[2,[2]]", "[3,[120]]"] {
            assert_eq!(Vec::from_stored(text), Some(vec![120]), "{text}");
        }
        for text in ["[0,[120]]", "[4,[120]]", "[3]", ""] {
            assert_eq!(Vec::<u64>::from_stored(text), None, "{text}");
        }
    }
}

//! When two spellings are one place.

use deunicode::deunicode;

/// What is left of a place's name without case, accents, spaces and punctuation, and with Saint shortened.
pub(crate) fn place_key(name: &str) -> String {
    let plain = deunicode(name).to_ascii_lowercase();
    let words = plain.split(|letter: char| !letter.is_ascii_alphanumeric());
    // A French address may end in a sorting office: "Lyon Cedex 03".
    words.take_while(|&word| word != "cedex").map(shortened).collect()
}

fn shortened(word: &str) -> &str {
    match word {
        "saint" | "sankt" | "sint" => "st",
        "sainte" => "ste",
        "mount" => "mt",
        "fort" => "ft",
        _ => word,
    }
}

#[cfg(test)]
mod tests {
    use super::place_key;

    #[test]
    fn spellings_of_one_place_share_a_key() {
        assert_eq!(place_key("Saint-Étienne"), place_key("ST ETIENNE"));
    }
}

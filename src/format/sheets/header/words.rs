//! Reduces a header or a sheet's name to the words of one small vocabulary.

use std::collections::HashMap;
use std::sync::LazyLock;

use deunicode::deunicode;

use crate::format::sheets::limits;

/// Stands for any word that the vocabulary lacks.
pub(super) const UNKNOWN: &str = "?";

/// Between commas, a word of the vocabulary and then those that mean the same. Plurals are understood.
const VOCABULARY: &str = "
    filler of the de du des d la le l les a au at en in on for par pour plus hh mm ss hhmm deg degree degre decimal dd
        wgs eur euro usd gbp kg percent pct y yn o yes oui non is local yyyy,
    time, hour h hr heure, minute min mn m, second sec seconde s, day jour journee today, utc gmt, date, datetime timestamp,
    technician technicien technicienne tech staff engineer ingenieur employee employe worker resource ressource agent
        intervenant personnel salarie collaborateur driver chauffeur operative operator operateur fitter installer carer
        nurse person people member workforce,
    team crew equipe roster rota,
    task tache job order ordre commande intervention visit visite ticket mission wo ot activity activite prestation
        call backlog,
    work travail travaux, service, customer client patient,
    site location lieu lieux place emplacement localisation chantier, home domicile base depot agence depart,
    unavailable unavailability unavailabilitie indisponible indisponibilite indispo absence absent leave holiday conge
        off blackout closure blocked busy,
    id identifier identifiant matricule, number no nr n num numero nb, reference ref, code key,
    name nom, first prenom, full complet, last dernier, title titre libelle intitule label subject objet summary,
    lat latitude, lon lng long longitude, coordinate coordonnee coord gps geo position geolocation latlng latlon,
    post postal, postcode zip zipcode cp npa plz postleitzahl, town city ort stadt ville commune village locality localite municipality,
    address adresse addr anschrift strasse, region state province county departement, country pay, approximate approx approximatif,
    start starting begin beginning debut commence, end ending finish fin stop, return retour,
    from depuis partir, to until till jusqu jusqua, by before avant, not pas,
    earliest early tot ready, latest late tard max maxi maximum,
    open opening ouverture ouvre, close closing fermeture ferme,
    shift working poste horaire vacation, available availability disponible disponibilite dispo, active actif present,
    skill skillset competence qualification habilitation certification specialite speciality specialty, trade metier,
    level niveau lvl, break pause lunch dejeuner repa meal,
    duration duree dur temp length, estimated estimate est estime estimee expected standard, unit unite uom,
    capacity capacite, load charge, demand quantity quantite qty, pace rythme cadence,
    profile profil, mode moyen, transport travel deplacement, vehicle vehicule, cost cout, daily journalier,
    fixed fixe impose imposee locked, window tw slot timeslot creneau creneaux plage fenetre period periode,
    arrival arrive arrivee, promised promise promi promesse, appointment appt rdv rendez vou booked,
    due deadline echeance limite sla, value valeur worth, priority priorite prio urgency urgence importance,
    required require requi requise needed necessaire, mandatory obligatoire must compulsory, status statut etat,
    assigned assignee assigne assignment affecte affectee affectation attribue attribuee allocated,
    scheduled planned planifie planifiee prevu prevue programme current actuel,
    after apre, predecessor predecesseur prerequisite prerequi depend dependency dependencie precedent follow";

pub(super) static WORDS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let synonyms = |entry: &'static str| {
        let first = entry.split_whitespace().next().unwrap_or_default();
        entry.split_whitespace().map(move |word| (word, first))
    };
    VOCABULARY.split(',').flat_map(synonyms).collect()
});

/// The words of a name. A figure is `digit`.
pub(super) fn words(name: &str) -> Vec<&'static str> {
    reduce(name, |_| None)
}

/// Its words as they were likely meant: without any remark in brackets, and with slips of one letter put right.
pub(super) fn loose_words(name: &str) -> Vec<&'static str> {
    reduce(name.split(['(', '[', '\n']).next().unwrap_or(name), |word| {
        let is_near = |known: &str| word.len() >= 6 && known.len() >= 6 && strsim::osa_distance(word, known) == 1;
        WORDS.iter().filter(|(known, _)| is_near(known)).map(|(_, &meant)| meant).min()
    })
}

fn reduce(name: &str, repair: impl Fn(&str) -> Option<&'static str>) -> Vec<&'static str> {
    if name.len() > limits::SHORT_TEXT {
        return vec![UNKNOWN];
    }
    let written = written_words(name);
    let mut words = Vec::new();
    for (position, word) in written.iter().enumerate() {
        let is_last = position + 1 == written.len();
        match &**word {
            "de" | "du" if is_last => words.push("from"),
            "second" | "seconde" if position == 0 && !is_last => words.push("digit"),
            "st" | "nd" | "rd" | "th" | "er" | "e" | "eme" if words.last() == Some(&"digit") => {}
            "a" | "au" if is_last => words.push("to"),
            word if word.starts_with(|sign: char| sign.is_ascii_digit()) => words.push("digit"),
            word => match run_together(word) {
                Some(parts) => words.extend(parts),
                // `Worked` is a word of its own, and no slip for `worker`.
                None if word.strip_suffix("ed").and_then(known).is_some() => words.push(UNKNOWN),
                None => words.push(repair(word).unwrap_or(UNKNOWN)),
            },
        }
    }
    words
}

/// The words of a name as they are written, in lower case and ASCII.
pub(super) fn written_words(name: &str) -> Vec<String> {
    split(&deunicode(&name.replace(['°', 'º'], " ").replace('#', " no ").replace("(s)", " sec ")))
}

/// Splits at punctuation, between letters and figures, and before the capitals of `JobID` and `GPSLat`.
fn split(name: &str) -> Vec<String> {
    let signs = name.as_bytes();
    let mut spaced = String::new();
    for (at, &sign) in signs.iter().enumerate() {
        let before = at.checked_sub(1).map_or(b' ', |at| signs[at]);
        let begins_word = signs.get(at + 1..at + 3).is_some_and(|next| next.iter().all(u8::is_ascii_lowercase));
        let is_capital = sign.is_ascii_uppercase() && (before.is_ascii_lowercase() || begins_word);
        if is_capital || sign.is_ascii_digit() != before.is_ascii_digit() {
            spaced.push(' ');
        }
        spaced.push(if sign.is_ascii_alphanumeric() { char::from(sign.to_ascii_lowercase()) } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

fn known(word: &str) -> Option<&'static str> {
    WORDS.get(word).or_else(|| WORDS.get(word.strip_suffix('s').filter(|stem| stem.len() > 1)?)).copied()
}

/// A known word, or the known words of `jobduration`.
pub(super) fn run_together(word: &str) -> Option<Vec<&'static str>> {
    // Entry `i` holds the words of the first `i` letters.
    let mut parts: Vec<Option<Vec<&'static str>>> = vec![Some(Vec::new())];
    for end in 1..=word.len() {
        let ending_here = (end.saturating_sub(20)..end).find_map(|start| {
            let piece = &word[start..end];
            let is_fit = piece.len() > 2 || piece == word || ["id", "no", "to", "at", "by", "de"].contains(&piece);
            let (before, last) = (parts[start].as_ref()?, known(piece).filter(|_| is_fit)?);
            Some([&before[..], &[last]].concat())
        });
        parts.push(ending_here);
    }
    parts.pop().flatten()
}

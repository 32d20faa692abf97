//! The ideas that a header touches on, whatever else it says. They count only together with the cells.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::words::{WORDS, run_together, written_words};
use crate::format::sheets::value::unit_seconds;
use crate::format::sheets::{Meaning, limits};

/// Between commas, an idea and then the words for it. A `*` stands for any ending. The vocabulary's words count too.
const IDEAS: &str = "
    record creat* logged raised received reported updated modified entered previous* former actual invoic* billing paid
        payment birth dob hire* joined since opened closed completed completion resolved resolution history warranty
        installed timestamp instructed ordered printed saisi* cree creation ancien* factur* paye naissance recu detect* expir*,
    contact phone telephone tel mobile cell portable gsm email mail courriel fax,
    note comment* remark* remarque* description detail* instruction* observation* info* memo,
    ban banned barred avoid* exclu* never refus* blacklist* blocked conflict* unwanted complain* incompatible interdit* eviter
        jamais except sauf don dont not pas cannot,
    only allow* eligib* permitted authori* approved cleared vetted restrict* seul* unique* autoris* habilit* agree*,
    prefer prefer* pref fav* demande* usual regular request* want* wish* asked asks like* named primary main habituel*
        souhait* referent* possible poss,
    fixed must promised attitre* send particular specific convenu*,
    same meme continuity, together simultaneous* sync* ensemble simultane* paired alongside,
    people person* men man bodies body hands head* crew team staff technicians techs engineers engs workers operatives
        carers fitters installers cleaners nurses resources hommes techniciens agents intervenants effectif* equipe
        compagnons ouvriers manning manpower us,
    pair double two binome duo deux, count size count number no nb nbr* nombre qty many,
    most max* cap limit* top more longest plafond, least min mini minimum least,
    gap lag wait* delay* cure curing dry* attente delai decalage ecart offset, within dans,
    outsource sous farmout carrier courier outsourc* subcontract* subbie* subcon sub contractor* agency traitan* extern*,
    price fee charge amount revenue total quote* quoted turnover prix tarif* montant ca honoraire*,
    money eur euro* usd gbp, rate taux, penalty penalt* penalite*, lateness late tardiness retard,
    hold skip* omit postpone* defer* suspend* ignore* reporte*, pin pinned lock* frozen freeze epingle* verrouill*,
    install, contract, type typ category categorie kind class nature product treatment,
    weight wt kg kilogram* kilo kilos lb lbs ton* volume litre* liter* pallet* palette* parcel* colis poids,
    capacity payload holds carries carry* carrying tank rack*,
    distance km kms kilomet* mile* mi, drive driving drives conduite volant route road wheel,
    overtime ot sup supp supplementaire* hs, speed vitesse kph kmh mph, detour circuity,
    unavailable hol hols holiday* sick* pto vacation* vacances away malad* arret,
    break tea smoko coffee rest breakfast brk dinner diner dej souper collation,
    in on embauche prise, out off debauche,
    area zone patch territor* district secteur sector borough region,
    town suburb, site where live* based parked kept yard office branch warehouse whse hub store agence property premises,
    street rue road voie addr*, customer resident tenant account company business owner occupier occupant user
        contact societe beneficiaire locataire proprietaire abonne* subscriber adherent,
    duration long effort labo* allow* tps take* dauer needed,
    window access when told acces, arrival arr told annonc* eta, due target deadline sla cutoff butoir, after pred* following prior preal*,
    before successor* preced*, status stage stat state progress, priority pri urg severit* triage urgent criticality rank,
    mandatory faute critical essential imperati* compliance, active actv employed current today,
    skill cert* ticket* licen* competen* qual* trained capabilit* expertise accredit* species habilit* abilit* diplom*,
    level grade rating, technician eng tec surveyor inspector plumber electrician mechanic cleaner vet infirmi* infi
        caregiver auxiliaire compagnon operateur van truck lads clerk,
    link relation* rule depend* lien* contrainte* constraint* sequence, setting param* config* option* reglage* rates weights,
    then next ensuite puis, first, group groupe,
    wage pay salaire, hourly, paid paye payee remunere*, unpaid impaye*, cover covered covering coverage couvert* couvre,
    weekly week wk pw semaine hebdo* fortnight* month monthly mois mensuel* annual annuel* year yearly";

/// What a header may say besides its point.
const IDLE: &str = "filler/task/work/service/technician/code/timed/minute/'day/'today/'date/'dates/'this/'week/'are/'you/\
                    'it/'flag/'sys/'system/'cd/'annual/'current/'now";

/// What splitting into words would take apart.
const SHORTHAND: [(&str, &str); 6] =
    [("O/T", "OT"), ("arm-out", "armout"), ("B4", "before"), ("(m3)", "(volume)"), ("m³", "volume"), ("'t ", "t not ")];

static CUES: LazyLock<BTreeMap<&str, Vec<&str>>> = LazyLock::new(|| {
    let mut cues = BTreeMap::<_, Vec<_>>::new();
    for entry in IDEAS.split(',') {
        let idea = entry.split_whitespace().next().unwrap_or_default();
        entry.split_whitespace().for_each(|word| cues.entry(word).or_default().push(idea));
    }
    cues
});

/// The ideas in a header or in the name of a sheet.
#[derive(Clone, Default)]
pub(in crate::format::sheets) struct Cues {
    ideas: Vec<&'static str>,
    written: Vec<String>,
}

impl Cues {
    pub(in crate::format::sheets) fn of(name: &str) -> Self {
        let name: String = name.chars().take(limits::SHORT_TEXT).collect();
        let spelled = SHORTHAND.iter().fold(name.clone(), |name, (short, long)| name.replace(short, long));
        let written = written_words(&spelled);
        let mut ideas: Vec<&str> = written.iter().flat_map(|word| ideas(word)).collect();
        ideas.extend(
            written.iter().any(|word| word.len() == 1 && word.starts_with(char::is_numeric)).then_some("digit"),
        );
        // French ends a header with the word that English begins it with.
        ideas.extend(written.last().filter(|_| written.len() > 1).and_then(|last| match &**last {
            "de" | "du" | "des" => Some("from"),
            "au" => Some("to"),
            _ => None,
        }));
        let bracketed = name.split_once('(').map(|(_, remark)| remark.trim_end_matches(')'));
        ideas.extend(bracketed.and_then(unit_seconds).map(|_| "timed"));
        ideas.extend(name.contains(['£', '$', '€']).then_some("money"));
        Self { ideas, written }
    }

    /// Without the ideas that are only guessed from parts of its words.
    pub(in crate::format::sheets) fn stated(&self) -> Self {
        Self { ideas: self.written.iter().flat_map(|word| stated_ideas(word)).collect(), written: self.written.clone() }
    }

    /// Whether any alternative of a `pattern` holds. Those lie between ` | `, and each of their slots must hold: `a/b`
    /// is either idea, `!a` is its absence, and `'a` is that very word.
    pub(in crate::format::sheets) fn say(&self, pattern: &str) -> bool {
        let has = |idea: &str| match idea.strip_prefix('\'') {
            Some(word) => self.written.iter().any(|own| own == word),
            None => self.ideas.contains(&idea),
        };
        let holds = |slot: &str| slot.trim_start_matches('!').split('/').any(has) != slot.starts_with('!');
        pattern.split(" | ").any(|slots| slots.split_whitespace().all(holds))
    }

    /// Whether each word is one that the `pattern` asks for, or says nothing. `Hold music` is not about holding a task.
    pub(in crate::format::sheets) fn say_no_more(&self, pattern: &str) -> bool {
        let wanted: Vec<&str> =
            pattern.split_whitespace().filter(|slot| !slot.starts_with(['!', '|'])).chain([IDLE]).collect();
        let wanted = wanted.join("/");
        self.written.iter().all(|word| word.len() == 1 || Self::of(word).stated().say(&wanted))
    }

    /// Whether the two have a word in common that says what is counted.
    pub(in crate::format::sheets) fn share_a_word(&self, other: &Self) -> bool {
        let is_telling = |word: &&String| {
            word.len() > 1
                && !Self::of(word).say("most | least | number | id | count | task | required | filler !weight")
        };
        let stem = |word: &'_ str| word.trim_end_matches('s').to_owned();
        self.written.iter().filter(is_telling).any(|word| other.written.iter().any(|own| stem(own) == stem(word)))
    }
}

fn ideas(word: &str) -> Vec<&'static str> {
    let stated = stated_ideas(word);
    if !stated.is_empty() {
        return stated;
    }
    // Programs run words together, as in `otrate`.
    let halves = (2..word.len().saturating_sub(2)).map(|at| [stated_ideas(&word[..at]), stated_ideas(&word[at..])]);
    let mut halves =
        halves.filter(|halves| halves.iter().all(|ideas| ideas.iter().any(|&idea| idea != "filler" && idea != "in")));
    let abridged =
        || unabridged(word).into_iter().flat_map(|whole| CUES.get(whole).into_iter().flatten().chain(WORDS.get(whole)));
    let guessed = halves.next().map_or_else(|| abridged().copied().collect(), |halves| halves.concat());
    // These ideas keep a column from being used, which a mere guess must not do.
    guessed.into_iter().filter(|idea| !["record", "contact", "note", "ban"].contains(idea)).collect()
}

fn stated_ideas(word: &str) -> Vec<&'static str> {
    let stems = (3..=word.len()).filter_map(|end| CUES.get(&*format!("{}*", &word[..end])));
    let whole = CUES.get(word).or_else(|| CUES.get(word.strip_suffix('s')?));
    stems.chain(whole).flatten().copied().chain(run_together(word).into_iter().flatten()).collect()
}

/// The shortest known word that `avail` begins, or whose consonants `shft` has.
fn unabridged(short: &str) -> Option<&'static str> {
    let (initial, rest) = short.split_at_checked(1).filter(|_| short.len() >= 3)?;
    let has_vowels = short.contains(['a', 'e', 'i', 'o', 'u']) && !rest.ends_with("qd");
    let abridges = |word: &&str| match has_vowels {
        true => short.len() > 3 && word.starts_with(short),
        false => word
            .strip_prefix(initial)
            .map(str::chars)
            .is_some_and(|mut letters| rest.chars().all(|it| letters.any(|own| own == it))),
    };
    WORDS.keys().chain(CUES.keys()).copied().filter(abridges).min_by_key(|word| (word.len(), *word))
}

/// What tells a second window, shift or break from the first: `2`, `PM`, or for a break any name such as `tea`.
pub(in crate::format::sheets) fn series_key(header: &str, meaning: Meaning) -> String {
    let key = |word: &String| match &**word {
        "first" | "premier" | "premiere" => Some("1".to_owned()),
        "second" | "seconde" | "deuxieme" | "alt" | "alternative" => Some("2".to_owned()),
        "third" | "troisieme" => Some("3".to_owned()),
        "am" | "morning" | "matin" | "pm" | "afternoon" | "midi" | "evening" | "soir" => Some(word.clone()),
        word if word.len() <= 2 && word.parse::<u8>().is_ok() => Some(word.to_owned()),
        "break" | "pause" => None,
        "breaks" | "pauses" if matches!(meaning, Meaning::BreakPaid | Meaning::BreakUnpaid) => None,
        word => (meaning.is_of_break() && ideas(word).contains(&"break")).then(|| word.to_owned()),
    };
    let key: String = Cues::of(header.split('(').next().unwrap_or(header)).written.iter().filter_map(key).collect();
    // A paid break may stand beside an unpaid one.
    let is_paid = key.is_empty() && meaning == Meaning::BreakDuration && says_paid(header) == Some(true);
    if is_paid { "paid".to_owned() } else { key }
}

/// Whether a text says that something is paid, if it says either.
pub(in crate::format::sheets) fn says_paid(text: &str) -> Option<bool> {
    let cues = Cues::of(text).stated();
    cues.say("paid/unpaid").then(|| cues.say("!unpaid/not/'non"))
}

/// The skill that heads a column of ticks or levels: `Gas` from `Needs gas?` or `Gas certified (Y/N)`.
pub(in crate::format::sheets) fn skill_name(header: &str) -> String {
    let bare = header.split(['(', '[']).next().unwrap_or(header).trim_matches(['?', ':', ' ']);
    let is_idle = |word: &&str| {
        Cues::of(word).say(
            "skill/level/required/mandatory/least/service/technician | 'has/'can/'is/'need/'needs/'requires/'req/'ok",
        )
    };
    let name: Vec<&str> = bare.split([' ', '_', ':', '?']).filter(|word| !word.is_empty() && !is_idle(word)).collect();
    match name.is_empty() {
        true if Cues::of(bare).say("level") => "level".to_owned(),
        true => bare.to_owned(),
        false => name.join(" "),
    }
}

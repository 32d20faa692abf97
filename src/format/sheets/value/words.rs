//! Cells that hold one of a few words, in English or French.

use super::plain;

/// What each list of words, between commas, stands for.
pub(in crate::format::sheets) struct Words<T: 'static>(pub(super) &'static [(T, &'static str)]);

impl<T: Copy> Words<T> {
    /// What the whole text stands for.
    pub(in crate::format::sheets) fn find(&self, text: &str) -> Option<T> {
        let text = match text {
            "✓" | "✔" | "✔\u{FE0F}" | "☑" | "☒" | "✅" | "√" | "•" | "●" => "x".to_owned(),
            "✗" | "✘" | "❌" | "☐" => "no".to_owned(),
            text => plain(text)?.replace(['_', '-', '\''], " ").replace("(e)", ""),
        };
        let text = text.trim_end_matches(['.', '!']).trim();
        // French adds an e to the feminine.
        let is_it = |word: &str| word == text || word.len() > 2 && text.strip_suffix('e') == Some(word);
        self.0.iter().find(|(_, words)| words.split(',').map(str::trim).any(is_it)).map(|&(meaning, _)| meaning)
    }

    /// What the text stands for, or else the first and longest run of its words: `P1 - Emergency`, `Out sick`.
    pub(in crate::format::sheets) fn find_within(&self, text: &str) -> Option<T> {
        let words = plain(text)?;
        let words: Vec<&str> = words.split(|sign: char| !sign.is_alphabetic()).filter(|word| word.len() > 1).collect();
        // A word that is denied says nothing.
        let sure = words.iter().position(|word| ["not", "non", "pas"].contains(word)).unwrap_or(words.len());
        let runs =
            (0..words.len()).flat_map(|from| (from + 1..=words.len().min(from + 3)).rev().map(move |to| from..to));
        self.find(text)
            .or_else(|| runs.filter(|run| run.start <= sure).find_map(|run| self.find(&words[run].join(" "))))
    }
}

pub(in crate::format::sheets) const YES_OR_NO: Words<bool> = Words(&[
    (true, "yes,y,true,1,1.0,x,oui,o,vrai,required,mandatory,must,obligatoire,requis"),
    (false, "no,n,false,0,0.0,non,faux,optional,facultatif,optionnel"),
]);

/// What people write for an empty cell.
pub(in crate::format::sheets) const NOTHING: Words<()> = Words(&[((), ",n/a,na,nan,null,none,nil,aucun,neant,[]")]);

pub(in crate::format::sheets) const ANY_TIME: Words<()> = Words(&[(
    (),
    "any,anytime,any time,open,any day,all day,allday,ad,full day,flexible,whenever,either,no preference,journee,toute la journee,\
     indifferent,peu importe,libre",
)]);

/// How long a task is likely to take that is said to fill a part of the day.
pub(in crate::format::sheets) const PART_OF_DAY: Words<&str> = Words(&[
    ("3h30", "half day,half a day,1/2 day,0.5 day,demi journee,1/2 journee"),
    ("7h", "all day,full day,whole day,1 day,day,journee,1 journee,1 jour"),
]);

/// How many people, in words.
pub(in crate::format::sheets) const COUNT: Words<u64> = Words(&[
    (1, "one,un,seul,solo,single,alone"),
    (2, "two,deux,pair,binome,double"),
    (3, "three,trois"),
    (4, "four,quatre"),
]);

/// What is written for a list of no periods.
pub(in crate::format::sheets) const NEVER: Words<()> = Words(&[((), "never,closed,jamais,ferme")]);

/// What people write where any technician will do.
pub(in crate::format::sheets) const ANYONE: Words<()> = Words(&[(
    (),
    "any,anyone,anybody,all,everyone,unassigned,unallocated,tbc,tba,tbd,no preference,tous,indifferent,peu importe,\
     non affecte",
)]);

/// What people write where a route may end at the last task.
pub(in crate::format::sheets) const ANYWHERE: Words<()> =
    Words(&[((), "anywhere,last task,last job,last visit,no,n,false,non,derniere intervention")]);

/// What people write where any territory will do.
pub(in crate::format::sheets) const ANY_TERRITORY: Words<()> = Words(&[(
    (),
    "any,all,anywhere,everywhere,any area,all areas,all zones,tbc,tbd,tous,toutes,partout,tous secteurs",
)]);

/// What is written for a list of no territories.
pub(in crate::format::sheets) const NO_TERRITORY: Words<()> = Words(&[((), "nowhere,nulle part")]);

/// Whether a break is paid.
pub(in crate::format::sheets) const PAID: Words<bool> =
    Words(&[(true, "paid,paye,remunere"), (false, "unpaid,not paid,non paye,non remunere")]);

/// The priority that also makes a task required.
pub(in crate::format::sheets) const MUST_BE_DONE: &str = "must be done";

/// What a planner chooses among: the levels of priority from the highest, and then that one.
pub(in crate::format::sheets) const PRIORITIES: [&str; 6] =
    ["critical", "high", "medium", "low", "very low", MUST_BE_DONE];

/// Codes that are likely to be that one.
pub(in crate::format::sheets) const LIKELY_REQUIRED: Words<()> = Words(&[((), "must,mandatory,obligatoire,imperatif")]);

pub(in crate::format::sheets) const PRIORITY: Words<f64> = Words(&[
    (250.0, "very low,lowest,tres bas,tres basse"),
    (500.0, "low,minor,bas,basse,faible"),
    (1000.0, "medium,med,normal,standard,moyen,moyenne"),
    (2000.0, "high,major,important,haut,eleve,fort"),
    (4000.0, "critical,must be done,urgent,emergency,very high,highest,critique,urgence,tres haut"),
]);

/// Codes that are likely to be these priorities.
pub(in crate::format::sheets) const LIKELY_PRIORITY: Words<&str> = Words(&[
    (
        "critical",
        "critical,emergency,emerg,very urgent,very high,highest,immediate,asap,must,obligatoire,imperatif,red,critique,urgence,tres urgent",
    ),
    (
        "high",
        "urgent,high,hi,h,major,important,rush,soon,same day,today,priority,vip,gold,amber,haut,eleve,majeur,prioritaire",
    ),
    ("medium", "medium,med,m,normal,standard,std,routine,regular,silver,green,moyen,moyenne,courant"),
    ("very low", "very low,lowest"),
    (
        "low",
        "low,lo,l,minor,planned,ppm,not urgent,non urgent,can wait,peut attendre,whenever,filler,bronze,bas,basse,faible,mineur,planifie",
    ),
]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::format::sheets) enum Status {
    Open,
    Done,
    Cancelled,
    /// It stays in the day, but is not planned.
    NotToday,
}

impl Status {
    pub(in crate::format::sheets) const NAMES: [&str; 4] = ["to do", "done", "cancelled", "not today"];
}

pub(in crate::format::sheets) const STATUS: Words<Status> = Words(&[
    (
        Status::Done,
        "done,complete,completed,finished,closed,resolved,invoiced,fait,fini,termine,realise,effectue,clos,cloture,ferme,facture",
    ),
    (Status::Cancelled, "cancelled,canceled,cancel,void,annule,abandonne"),
    (
        Status::Open,
        "open,new,to do,todo,pending,planned,scheduled,unscheduled,assigned,unassigned,booked,confirmed,ready,active,\
         not started,not done,ouvert,nouveau,nouvelle,a faire,a planifier,planifie,prevu,affecte,confirme",
    ),
    (Status::NotToday, "not today"),
]);

/// Codes that are likely to be these statuses, besides the words above.
pub(in crate::format::sheets) const LIKELY_STATUS: Words<Status> = Words(&[
    (Status::Done, "posted,billed,archived,signed off,comp,cmp,compl,clsd,teco,delivered,resolu,solde,livre"),
    (
        Status::Cancelled,
        "canx,cancelle,can,canc,cnl,cxl,cxld,voided,aborted,abandoned,withdrawn,rejected,deleted,duplicate,refuse",
    ),
    (
        Status::NotToday,
        "hold,held,hld,onhold,parked,paused,suspended,blocked,postponed,deferred,awaiting parts,awtg parts,waiting parts,\
         waiting on,waiting for,on order,en commande,no parts,not in,awaiting approval,draft,suspendu,reporte,bloque,attente piece,attente pieces,\
         attente de piece,attente de pieces,attente devis",
    ),
    (
        Status::Open,
        "released,rdy,rel,opn,approved,live,dispatched,allocated,in progress,outstanding,en cours,en attente,valide",
    ),
]);

/// Words that show a note to be about whether, when or by whom a task is done.
pub(in crate::format::sheets) const HINTS_AT_RULE: Words<()> = Words(&[(
    (),
    "skip,do not,don t,no more,not before,once,cancelled,canceled,cancel,postpone,postponed,rebook,on hold,must,has to,have to,urgent,morning,mornings,afternoon,\
     afternoons,am only,pm only,two people,2 people,two man,2 man,two men,2 men,same person,at least,earliest,hrs after,hours after,annule,reporte,\
     hospitalise,imperatif,obligatoire,le matin,apres midi,a deux,binome,au moins",
)]);

/// Whether a technician works.
pub(in crate::format::sheets) const ON_DUTY: Words<bool> = Words(&[
    (true, "active,available,present,working,on,on duty,ok,yes,y,true,1,actif,disponible,oui,o,vrai"),
    (
        false,
        "off,day off,absent,sick,off sick,leave,on leave,holiday,vacation,inactive,unavailable,no,n,false,0,\
         repos,conge,conges,malade,maladie,arret,rtt,inactif,indisponible,non,faux",
    ),
]);

/// Codes that are likely to say that a technician is off, besides the words above.
pub(in crate::format::sheets) const LIKELY_OFF: Words<()> = Words(&[(
    (),
    "off,absent,sick,leave,holiday,holidays,hols,hol,vacation,pto,al,a/l,rdo,rest,training,course,left,leaver,resigned,\
     retired,terminated,suspended,maternity,inactive,unavailable,not working,not available,not in,out,away,repos,conge,\
     conges,cp,vacances,malade,maladie,arret,formation,parti,inactif,indisponible",
)]);

/// Those of them that are leave from a working day, and not a day of rest.
pub(in crate::format::sheets) const ON_LEAVE: Words<()> = Words(&[(
    (),
    "absent,sick,leave,holiday,holidays,hols,hol,vacation,pto,al,a/l,training,course,maternity,conge,conges,cp,rtt,\
     vacances,malade,maladie,arret,formation",
)]);

/// The levels of a skill.
pub(in crate::format::sheets) const LEVEL: Words<&str> = Words(&[
    ("1", "basic,beginner,junior,trainee,apprentice,novice,debutant,apprenti"),
    ("2", "intermediate,competent,qualified,mid,confirme,intermediaire"),
    ("3", "advanced,expert,senior,master,avance"),
]);

pub(in crate::format::sheets) const PROFILE: Words<&str> = Words(&[
    ("car", "car,van,driving,auto,voiture,camionnette,utilitaire,fourgon"),
    ("bicycle", "bicycle,bike,cycling,velo"),
    ("foot", "foot,on foot,walk,walking,pied,a pied,marche,pieton"),
]);

/// The codes of ISO 3166.
#[rustfmt::skip]
pub(in crate::format::sheets) const COUNTRY: Words<&str> = Words(&[
    ("AD", "andorra,andorre"), ("AT", "austria,autriche"), ("AU", "australia,australie"),
    ("BE", "belgium,belgique,belgie,bel"), ("CA", "canada,can"), ("CH", "switzerland,suisse,schweiz"),
    ("DE", "germany,allemagne,deutschland,deu"), ("DK", "denmark,danemark"), ("DZ", "algeria,algerie"),
    ("ES", "spain,espagne,espana,esp"), ("FI", "finland"), ("FR", "france,fra"),
    ("GB", "uk,united kingdom,great britain,england,scotland,wales,northern ireland,royaume uni,angleterre,gbr"),
    ("IE", "ireland,irlande"), ("IN", "india,inde"), ("IT", "italy,italie,italia,ita"), ("LU", "luxembourg"),
    ("MA", "morocco,maroc"), ("MX", "mexico,mexique"), ("NL", "netherlands,the netherlands,pays bas,nederland,nld"),
    ("NO", "norway,norvege"), ("NZ", "new zealand,nouvelle zelande"), ("PL", "poland,pologne"), ("PT", "portugal"),
    ("RE", "reunion,la reunion"), ("SE", "sweden,suede"), ("TN", "tunisia,tunisie"),
    ("US", "usa,united states,united states of america,etats unis"), ("ZA", "south africa,afrique du sud"),
]);

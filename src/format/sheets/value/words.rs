//! Cells that hold one of a few words, in English or French.

use super::plain;

/// What each list of words, between commas, stands for.
pub(in crate::format::sheets) struct Words<T: 'static>(&'static [(T, &'static str)]);

impl<T: Copy> Words<T> {
    pub(in crate::format::sheets) fn find(&self, text: &str) -> Option<T> {
        let text = plain(text)?.replace(['_', '-', '\''], " ").replace("(e)", "");
        let text = text.trim_end_matches(['.', '!']).trim();
        // French adds an e to the feminine.
        let is_it = |word: &str| word == text || word.len() > 2 && text.strip_suffix('e') == Some(word);
        self.0.iter().find(|(_, words)| words.split(',').map(str::trim).any(is_it)).map(|&(meaning, _)| meaning)
    }
}

pub(in crate::format::sheets) const YES_OR_NO: Words<bool> = Words(&[
    (true, "yes,y,true,1,1.0,x,oui,o,vrai,required,mandatory,must,obligatoire,requis"),
    (false, "no,n,false,0,0.0,non,faux,optional,facultatif,optionnel"),
]);

/// What people write for an empty cell.
pub(in crate::format::sheets) const NOTHING: Words<()> = Words(&[((), ",n/a,na,nan,null,none,nil,aucun,neant")]);

pub(in crate::format::sheets) const ANY_TIME: Words<()> =
    Words(&[((), "any,anytime,any time,all day,flexible,journee,toute la journee,indifferent")]);

pub(in crate::format::sheets) const PRIORITY: Words<f64> = Words(&[
    (500.0, "low,minor,bas,basse,faible"),
    (1000.0, "medium,med,normal,standard,moyen,moyenne"),
    (2000.0, "high,major,important,haut,eleve,fort"),
    (4000.0, "critical,urgent,emergency,very high,highest,critique,urgence,tres haut"),
]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::format::sheets) enum Status {
    Open,
    Done,
    Cancelled,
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
]);

/// Whether a technician works.
pub(in crate::format::sheets) const ON_DUTY: Words<bool> = Words(&[
    (true, "active,available,present,working,on,on duty,ok,yes,y,true,1,actif,disponible,oui,vrai"),
    (
        false,
        "off,day off,absent,sick,off sick,leave,on leave,holiday,vacation,inactive,unavailable,no,n,false,0,\
         repos,conge,conges,malade,maladie,arret,rtt,inactif,indisponible,non,faux",
    ),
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

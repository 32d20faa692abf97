//! Tables and columns, by their names.

use fieldday::sheets::{Import, Kind, Meaning};
use serde_json::json;

use super::*;

fn meaning(kind: Kind, header: &str, value: &str) -> Meaning {
    let mut import: Import = import(&[("table.csv", &format!("{header};remark\n{value};text"))]);
    import.set_kind(0, Some(kind));
    import.tables()[0].columns()[0].meaning
}

#[test]
fn each_name_is_its_own_meaning() {
    let mut wrong = Vec::new();
    for &kind in Kind::ALL {
        for &own in kind.meanings() {
            // These count only beside another column.
            let needs_another = matches!(
                own,
                Meaning::Level
                    | Meaning::ActualStart
                    | Meaning::ActualEnd
                    | Meaning::Failed
                    | Meaning::UnderWay
                    | Meaning::Territory
                    | Meaning::Grade
            ) || own == Meaning::Name && kind != Kind::Tasks;
            let values = ["Abc", "12", "8:00", "yes", "8:00-12:00", "45.7, 4.8", "min", "active"];
            let is_known = values.into_iter().any(|value| meaning(kind, own.name(), value) == own);
            wrong.extend((!is_known && !needs_another && own != Meaning::Other).then_some((kind, own)));
        }
    }
    assert_eq!(wrong, []);
}

#[test]
fn usual_headers_are_understood() {
    use Meaning::*;
    #[rustfmt::skip]
    let tasks: &[(Meaning, &str, &str)] = &[
        (Id, "A", "ID|Job ID|TaskId|WO #|Work Order Number|order_no|N° intervention|Réf.|Référence|Numéro|Job|JOBID"),
        (Name, "A", "Name|Customer|Customer name|Job name|Nom|Libellé|Title"),
        (Duration, "45", "JobDuration|JOB_DURATION|Durée (min)|Service time|Time on site|Est. duration|Durée prévue|Minutes|Duraton"),
        (Latitude, "45.7", "LAT|Site latitude|GPSLat|Latitude (WGS84)|Lattitude"),
        (Longitude, "4.8", "Long.|lng|Longitude (°)"),
        (Site, "A", "Site|Site ID|Location|Lieu|location_id|Code site"),
        (Postcode, "69003", "Post code|ZIP|Zip code|Code postal|CP|PostalCode"),
        (Town, "Lyon", "City|Ville|Commune"),
        (EarliestStart, "8:00", "Earliest|Opens|OpeningTime|OpensAt|Heure d'ouverture|Début au plus tôt|Not before|Available from"),
        (LatestEnd, "12:00", "Latest finish|Closes|ClosingTime|Fermeture|Fin au plus tard|Finish by"),
        (ArrivalFrom, "8:00", "Arrival from|Promised from|Earliest arrival|Arrivée de|Arrival window start"),
        (ArrivalTo, "12:00", "Promised to|Latest start|Arrive by|Début au plus tard|Arrivée à"),
        (WindowTo, "12:00", "Window to|Window end|TW end|Fin créneau|To|End time"),
        (Window, "8h-12h", "Time window|Créneau|Slot|Plage horaire"),
        (OpeningHours, "8h-12h", "Opening hours|Horaires d'ouverture"),
        (Due, "12:00", "Due|Due by|Deadline|Échéance|Due date"),
        (Skills, "Gas", "Skill|Required skills|Skill(s)|Compétences requises|SkillsRequired|Skill 2"),
        (Priority, "high", "Priorité|Priority level|Urgency"),
        (Required, "yes", "Mandatory|Obligatoire|Required?"),
        (Status, "done", "Statut|État|State|Job status"),
        (Region, "TX", "State"),
        (FixedStart, "9:00", "Fixed start|Fixed time|Appointment|Heure de RDV|Début imposé"),
        (FixedTechnician, "Ann", "Fixed technician|Technicien imposé|Required engineer"),
        (AssignedTo, "Ann", "Assigned to|Technician|Affecté à|Assignee|Engineer"),
        (ScheduledStart, "9:00", "Scheduled start|Planned start|Début prévu|Start time"),
        (After, "A", "After|Après|Depends on|Predecessors"),
        (Other, "x", "Notes|Phone|Travel time|Description|previously|previous time"),
    ];
    #[rustfmt::skip]
    let technicians: &[(Meaning, &str, &str)] = &[
        (Id, "Ann", "Technicien|Name|EmployeeName|Staff ID|Matricule|Nom"),
        (Start, "8:00", "Début|Shift start|WorkingStartTime|Heure de début|Start time|Available from|Début de journée"),
        (End, "17:00", "Fin|Shift end|WorkingEndTime|Finish|Heure de fin"),
        (Hours, "8h-17h", "Hours|Shift|Horaires|Working hours"),
        (Site, "A", "Home site|Home|Base|Depot|Start location|Site de départ"),
        (EndSite, "A", "End site|End location|Site de retour"),
        (Latitude, "45.7", "Home lat|Start latitude"),
        (BreakDuration, "30", "Break|Break (min)|Lunch duration|Durée de la pause"),
        (BreakFrom, "12:00", "Break from|Pause de|Earliest break"),
        (Other, "x", "Email|Phone number"),
        (Other, "2019-05-01", "Start date"),
    ];
    let mut wrong = Vec::new();
    for (kind, cases) in [(Kind::Tasks, tasks), (Kind::Technicians, technicians)] {
        for &(expected, value, headers) in cases {
            let read = headers.split('|').map(|header| (header, meaning(kind, header, value)));
            wrong.extend(read.filter(|&(_, read)| read != expected));
        }
    }
    assert_eq!(wrong, []);
}

#[test]
fn a_table_is_known_by_its_name_or_else_by_its_columns() {
    let tables = [
        ("1.csv", "technician,from,to\nAnn,10:00,11:00"),
        ("2.csv", "id,site,duration\nT,mill,30"),
        ("3.csv", "name,site,start,end\nAnn,mill,8:00,17:00"),
        ("4.csv", "site,lat,lon\nmill,45.7,4.8"),
        ("5.csv", "task,from,to\nT,12:00,13:00"),
        ("Job types.csv", "code,name\nB,Boiler"),
        ("Indisponibilités.csv", "technicien\nAnn"),
    ];
    let kinds: Vec<_> = import(&tables).tables().iter().map(|table| table.kind()).collect();
    let (away, tasks_away) = (Some(Kind::TechniciansUnavailable), Some(Kind::TasksUnavailable));
    assert_eq!(kinds, [away, Some(Kind::Tasks), Some(Kind::Technicians), Some(Kind::Sites), tasks_away, away, None]);
    assert_says(&read(&tables).warnings.join("\n"), &["Job types.csv is skipped", "1.csv: by its columns"]);
}

#[test]
fn a_missing_column_is_named_with_those_not_understood() {
    let errors = refusal(&[ANN, ("export.csv", "id,lat,lon,skills,zz\nT,45.7,4.8,Gas,32")]);
    assert_says(&errors, &["export.csv", "no column for the duration", "\"column zz\""]);
    assert_says(&refusal(&[ANN]), &["no table of tasks"]);
    assert_says(&refusal(&[("tasks.csv", &one_task("", ""))]), &["no table of technicians"]);
}

#[test]
fn other_columns_are_kept_and_those_with_times_are_named() {
    let read = read(&[ANN, ("tasks.csv", &one_task("Note;Note;;Gate shuts", "=1+1;dog;loose;16:00"))]);
    let extra = json!({"Note": "=1+1", "Note (2)": "dog", "column G": "loose", "Gate shuts": "16:00"});
    assert_eq!(json(&read)["tasks"][0]["extra"], extra);
    assert_says(&read.warnings.join("\n"), &["\"Gate shuts\" holds times"]);
    assert_eq!(read.origin.cells["T"][..5], ["T", "45.78", "4.83", "30", "=1+1"]);
}

#[test]
fn a_header_may_have_two_lines_and_a_table_no_rows() {
    let text =
        "Date;4 March;Technician;all\nid;lat;lon;duration;Arrival;\n;;;h;from;to\nT;45.7;4.8;2;8:00;9:00\nTotal;;;2;;";
    let task = &json(&read(&[ANN, ("tasks.csv", text)]))["tasks"];
    assert_eq!(
        *task,
        json!([{"id": "T", "location": "45.7, 4.8", "duration": "2h", "start_windows": [["08:00", "09:00"]]}])
    );
    let empty = read(&[ANN, ("tasks.csv", "id,lat,lon,duration"), ("absences.csv", "technician,from,to\n")]);
    assert_eq!((empty.day.tasks().len(), empty.day.technicians().len()), (0, 1));
}

#[test]
fn rows_without_ids_are_numbered() {
    let read = read(&[ANN, ("tasks.csv", "Title\n\nlat,lon,duration\n45.7,4.8,30\n\n45.8,4.8,30")]);
    assert_eq!(read.day.tasks().iter().map(|task| &*task.id).collect::<Vec<_>>(), ["1", "2"]);
    assert_says(&read.warnings[0], &["row 4", "no id", "one more row"]);
}

#[test]
fn a_total_that_sums_the_latitudes_is_no_task() {
    let read = read(&[ANN, ("tasks.csv", "id,lat,lon,duration\nA,45.7,4.8,30\nB,45.8,4.8,30\nTotal,91.5,9.6,60")]);
    assert_eq!(each(&json(&read)["tasks"], "id"), json!(["A", "B"]));
    assert_says(&read.warnings.join("\n"), &["row 4", "a total"]);
}

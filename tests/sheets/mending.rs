//! Bad rows, set aside and mended.

use fieldday::Origin;

use super::*;

#[test]
fn rows_stay_listed_until_they_are_mended() {
    let tasks = "id,lat,lon,duration,after\nA,45.7,4.8,soon,\nB,45.7,4.8,30,A\nC,45.7,4.8,30,";
    let mut import = import(&[ANN, ("tasks.csv", tasks)]);
    import.set_bad_rows_aside();
    let read = finished(&import);
    assert_eq!(read.day.tasks().len(), 1);
    let ids = |origin: &Origin| origin.set_aside.iter().map(|row| row.id.clone().unwrap()).collect::<Vec<_>>();
    assert_eq!(ids(&read.origin), ["A", "B"]);
    assert_says(&read.origin.set_aside[0].reason, &["soon"]);

    let stored: Origin = serde_json::from_str(&serde_json::to_string(&read.origin).unwrap()).unwrap();
    let mut resumed = Import::resume(&stored).unwrap();
    assert_eq!(resumed, import);
    resumed.mend(0, 0, 3, "1h");
    assert_eq!(ids(&finished(&resumed).origin), ["B"]);
    resumed.restore_rows();
    assert_eq!(finished(&resumed).day.precedences().len(), 1);
}

#[test]
fn a_file_that_cannot_be_added_changes_nothing() {
    let mut import = import(&[ANN]);
    let before = import.clone();
    assert!(import.add(&files(&[("tasks.csv", &one_task("", "")), ("empty.csv", "")])).is_err());
    assert_eq!(import, before);
    import.add(&files(&[("tasks.csv", &one_task("", ""))])).unwrap();
    assert!(import.review().is_clean());
}

//! What `--help` ends with.

pub(crate) const ALL: &str = "\
Examples:
  fieldday solve day.json --out plan.json
  fieldday check day.json plan.json
  fieldday solve staff.csv jobs.csv --out run-sheets.html
  fieldday solve --help

Exit status: 0 when a result is written, 1 when check finds a broken rule, 2 for bad input or usage.

The list of towns is adapted from GeoNames (geonames.org), under CC BY 4.0.";

pub(crate) const SOLVE: &str = "\
Examples:
  fieldday solve day.json --out plan.json
  fieldday solve day.json --time-limit 60 --threads 4 > plan.json
  fieldday solve monday.xlsx --out run-sheets.html
  fieldday solve jobs.csv staff.csv --date 2027-03-04 --answers answers.json
  fieldday solve day.json region.osm.pbf --out plan.json
  fieldday solve day.json --from plan.json --now 11:00 --out replan.json
  fieldday solve week.json --from plan.json --now 2027-03-04T08:30 --out replan.json
  fieldday solve day.json --currency GBP --hourly-rate 24.50 --cost-per-mile 0.45 --missed-job 150
  fieldday solve day.json --method h+bp --out plan.json";

pub(crate) const EXPORT: &str = "\
Examples:
  fieldday export day.json plan.json --out run-sheets.html
  fieldday export week.json plan.json --export-day 2027-03-04 --out thursday.zip
  fieldday export staff.csv jobs.csv plan.json --out plan.xlsx";

pub(crate) const CHECK: &str = "\
Examples:
  fieldday check day.json plan.json
  fieldday solve day.json | fieldday check day.json -

Exit status: 0 when the plan keeps every rule, 1 when it breaks one, 2 for bad input or usage.";

pub(crate) const COMPARE: &str = "\
Examples:
  fieldday compare day.json
  fieldday compare day.json --methods h,bp,h+bp --time-limit 60 --threads 2 > table.md";

pub(crate) const CONVERT: &str = "\
Examples:
  fieldday convert staff.csv jobs.csv --out day.json
  fieldday convert day.json --out day.xlsx
  fieldday convert day.json --out day.lp";

pub(crate) const INSPECT: &str = r#"Examples:
  fieldday inspect staff.csv jobs.csv
  fieldday inspect monday.xlsx --date 2027-03-04 --answers answers.json

A file of answers, in which every key is optional:
  {
    "format": "fieldday-answers/1",
    "answers": {"window": "arrival"},
    "columns": {"Cert": "skills", "Notes": null},
    "codes": {"Status": {"Posted": "done"}, "Type": {"Service": {"duration": "45 min"}}},
    "tables": {"Jobs": {"kind": "tasks", "header_row": 3, "cells": {"7": {"Duration": "1h"}}}},
    "places": {"Upper Slaughter": [51.91, -1.78]},
    "crew": {"count": 3, "base": "Leeds", "start": "8:00", "end": "17:00"},
    "set_bad_rows_aside": true
  }

Exit status: 0 even if the sheets are not yet a day, 2 for bad usage or a bad file of answers."#;

pub(crate) const TEMPLATE: &str = "\
Examples:
  fieldday template
  fieldday template --out monday.xlsx";

pub(crate) const SLOTS: &str = "\
Examples:
  fieldday slots day.json plan.json boiler
  fieldday slots day.json plan.json boiler --now 11:00";

pub(crate) const ROLL: &str = "\
Examples:
  fieldday roll day.json plan.json --out tomorrow.json
  fieldday roll day.json plan.json tuesday.xlsx --out tomorrow.json
  fieldday roll week.json plan.json --out rest.json --plan-out rest-plan.json";

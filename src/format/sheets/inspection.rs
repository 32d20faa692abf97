//! Says as JSON how sheets are understood.

use serde_json::{Value, json};

use super::{Address, Choice, Code, Codes, Import, Meaning, Question, Table};
use crate::format::layout::lay_out;

impl Import {
    /// Its tables and columns, what is still asked or wrong, and what is assumed, as `fieldday inspect` writes them.
    pub fn inspect(&self) -> String {
        let review = self.review();
        let tables = self.tables.iter().zip(&review.meanings).map(|(it, meanings)| table(it, meanings));
        let unanswered = || review.questions.iter().filter(|question| question.chosen.is_none());
        let open = unanswered().filter(|it| it.is_open()).map(|it| self.question(it));
        let open_codes = review.codes.iter().filter_map(|codes| {
            Some(json!({"table": self.tables[codes.table].name(), "column": codes.header, "question": codes.as_error()?}))
        });
        let mut inspection = json!({
            "tables": tables.collect::<Vec<_>>(),
            "questions": open.chain(open_codes).collect::<Vec<_>>(),
            "errors": self.faults(&review),
            "assumptions": unanswered().filter(|it| !it.is_open()).map(|it| self.question(it)).collect::<Vec<_>>(),
            "codes": review.codes.iter().map(|codes| self.codes(codes)).collect::<Vec<_>>(),
            "warnings": review.warnings,
        });
        if !review.addresses.is_empty() {
            inspection["addresses"] = review.addresses.iter().map(address).collect();
        }
        lay_out(&inspection, |open| matches!(open, b"{" | b"{[" | b"{[{" | b"{[{["))
    }

    fn question(&self, question: &Question) -> Value {
        let (table, key) = &question.topic;
        json!({
            "table": self.tables.get(*table).map(Table::name),
            "key": key,
            "question": question.text,
            "choices": question.choices.iter().map(choice).collect::<Vec<_>>(),
            "assumed": question.likely.map(|likely| question.choices[likely].word()),
            "example": question.example,
        })
    }

    fn codes(&self, codes: &Codes) -> Value {
        let code = |code: &Code| {
            let readings = codes.sets.iter().zip(&code.readings).filter(|(_, reading)| !reading.is_empty());
            let readings: Value = readings.map(|(sets, reading)| (sets.name(), &**reading)).collect();
            json!({"code": code.text, "rows": code.rows, "reading": readings, "assumed": code.is_assumed})
        };
        let values: Vec<Value> = codes.codes.iter().map(code).collect();
        json!({"table": self.tables[codes.table].name(), "column": codes.header, "values": values})
    }
}

fn table(table: &Table, meanings: &[Meaning]) -> Value {
    let columns = table.columns.iter().zip(meanings).map(|(column, &meaning)| {
        json!({"header": column.header, "meaning": (meaning != Meaning::Other).then(|| meaning.name())})
    });
    json!({
        "file": table.file,
        "sheet": table.sheet,
        "kind": table.kind.map(|kind| kind.name().to_lowercase()),
        "header_row": table.header_row,
        "rows": table.rows.len(),
        "columns": columns.collect::<Vec<_>>(),
    })
}

fn address(address: &Address) -> Value {
    let Address { text, source, precision, candidates, .. } = address;
    json!({"address": text, "row": source, "precision": precision, "verdict": address.verdict(), "candidates": candidates})
}

fn choice(choice: &Choice) -> Value {
    json!({"answer": choice.word(), "means": choice.label})
}

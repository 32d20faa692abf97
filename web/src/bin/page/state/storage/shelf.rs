//! Files that serve every project. Each kind has a database of its own, with each file's bytes under its name.

use fieldday::InputFile;
use idb::{Database, ObjectStore, Transaction, TransactionMode};
use js_sys::Uint8Array;
use wasm_bindgen::JsValue;

use super::database::{Trouble, commit};

const VERSION: u32 = 1;
const FILES: &str = "files";

/// The name of a database.
#[derive(Clone, Copy)]
pub(crate) struct Shelf(&'static str);

impl Shelf {
    /// The tables of postcodes that the planner has opened.
    pub(crate) const POSTCODES: Self = Self("fieldday-postcodes");
    /// The packed addresses of the latest extract.
    pub(crate) const ADDRESSES: Self = Self("fieldday-addresses");
    /// The answers of geocoding servers.
    pub(crate) const GEOCODED: Self = Self("fieldday-geocoded");

    /// None, where storage is blocked.
    pub(crate) async fn read(self) -> Vec<InputFile> {
        let read = async {
            let (_, files) = self.open(TransactionMode::ReadOnly).await?;
            let (names, contents) = (files.get_all_keys(None, None)?.await?, files.get_all(None, None)?.await?);
            let file = |(name, bytes): (JsValue, JsValue)| {
                Some(InputFile { name: name.as_string()?, bytes: Uint8Array::new(&bytes).to_vec() })
            };
            Ok::<_, Trouble>(names.into_iter().zip(contents).filter_map(file).collect())
        };
        read.await.unwrap_or_default()
    }

    /// A file replaces any earlier one of its name.
    pub(crate) async fn keep(self, files: &[InputFile]) -> Result<(), Trouble> {
        self.write(files, false).await
    }

    /// Keeps these and no others. If they cannot be kept, the earlier ones stay.
    pub(crate) async fn keep_only(self, files: &[InputFile]) -> Result<(), Trouble> {
        self.write(files, true).await
    }

    async fn write(self, new: &[InputFile], clears: bool) -> Result<(), Trouble> {
        let (transaction, files) = self.open(TransactionMode::ReadWrite).await?;
        if clears {
            files.clear()?;
        }
        for file in new {
            files.put(&Uint8Array::from(&file.bytes[..]).into(), Some(&JsValue::from_str(&file.name)))?;
        }
        commit(transaction).await
    }

    async fn open(self, mode: TransactionMode) -> Result<(Transaction, ObjectStore), Trouble> {
        let database = Database::builder(self.0).version(VERSION);
        let database = database.add_object_store(ObjectStore::builder(FILES)).build().await?;
        let transaction = database.transaction(&[FILES], mode);
        // It closes once the transaction ends.
        database.close();
        let transaction = transaction?;
        let files = transaction.object_store(FILES)?;
        Ok((transaction, files))
    }
}

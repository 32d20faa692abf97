//! Keeps an extract's addresses and a server's answers in the browser.

use std::sync::Arc;

use fieldday::InputFile;
use fieldday::geo::{Addresses, Geocoded};
use fieldday_web::addresses::Index;

use super::Shelf;

/// It is read from storage when it is first needed, since it may be large. One that is damaged counts as none.
pub(crate) async fn index() -> Option<Index> {
    if Index::current().is_none()
        && let Some(InputFile { name, bytes }) = Shelf::ADDRESSES.read().await.pop()
        && let (None, Ok(addresses)) = (Index::current(), Addresses::unpack(&bytes))
    {
        Index::set(Some(Index { name, addresses: Arc::new(addresses) }));
    }
    Index::current()
}

/// Takes the packed addresses of an extract in place of any earlier ones, unless it has none.
pub(crate) async fn keep_index(packed: InputFile) -> Result<(), String> {
    let addresses = Addresses::unpack(&packed.bytes).map_err(|error| error.to_string())?;
    if addresses.is_empty() {
        return Ok(());
    }
    Index::set(Some(Index { name: packed.name.clone(), addresses: Arc::new(addresses) }));
    let kept = Shelf::ADDRESSES.keep_only(&[packed]).await;
    kept.map_err(|trouble| format!("they serve until the page is closed, but could not be kept. {trouble}"))
}

pub(crate) async fn geocoded() -> Geocoded {
    Shelf::GEOCODED.read().await.first().and_then(|file| Geocoded::read(&file.bytes).ok()).unwrap_or_default()
}

/// Where they cannot be kept, the server is asked again next time.
pub(crate) async fn keep_geocoded(geocoded: &Geocoded) {
    let _ = Shelf::GEOCODED.keep(&[InputFile { name: "answers".to_owned(), bytes: geocoded.write().into() }]).await;
}

/// Says whether it could.
pub(crate) async fn forget() -> bool {
    Index::set(None);
    Shelf::ADDRESSES.keep_only(&[]).await.and(Shelf::GEOCODED.keep_only(&[]).await).is_ok()
}

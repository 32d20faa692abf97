//! Serves the site to this computer alone, with no header that a plain static host would lack.

use std::fs::File;
use std::net::Ipv4Addr;
use std::path::Path;
use std::{io, thread};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response, Server};

use crate::site::DIST;

const USUAL_PORT: u16 = 8080;

pub(crate) fn serve(port: Option<u16>) -> Result<()> {
    let server = match port {
        Some(port) => listen(port)?,
        None => listen(USUAL_PORT).or_else(|_| listen(0))?,
    };
    println!("Open http://{}/ in a browser. Ctrl-C stops the server.", server.server_addr());
    answer_all(&server);
    Ok(())
}

/// Serves until the process ends, and returns the site's address.
pub(crate) fn serve_in_background() -> Result<String> {
    let server = listen(0)?;
    let address = format!("http://{}/", server.server_addr());
    thread::spawn(move || answer_all(&server));
    Ok(address)
}

fn listen(port: u16) -> Result<Server> {
    Server::http((Ipv4Addr::LOCALHOST, port))
        .map_err(|error| anyhow!("cannot listen on port {port}: {error}; choose another with --port"))
}

fn answer_all(server: &Server) {
    for request in server.incoming_requests() {
        // A browser that hangs up is no fault of the server's.
        thread::spawn(|| answer(request).ok());
    }
}

fn answer(request: Request) -> io::Result<()> {
    let found = file_name(request.url()).and_then(|name| Some((name, File::open(Path::new(DIST).join(name)).ok()?)));
    let Some((name, file)) = found else {
        return request.respond(Response::from_string("Not found").with_status_code(404));
    };
    let header = |name, value| Header::from_bytes(name, value).expect("the headers are ASCII");
    let response = Response::from_file(file)
        .with_header(header("Content-Type", media_type(name)))
        .with_header(header("Cache-Control", "no-cache"));
    request.respond(response)
}

/// The site is one flat folder, so anything but a plain name is outside it.
fn file_name(url: &str) -> Option<&str> {
    let name = url.split('?').next()?.strip_prefix('/')?;
    let is_plain = !name.starts_with('.') && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
    is_plain.then_some(if name.is_empty() { "index.html" } else { name })
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("txt") => "text/plain; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        Some("json") => "application/json",
        Some("png") => "image/png",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::file_name;

    #[test]
    fn only_files_of_the_site_are_served() {
        assert_eq!(file_name("/?x=1"), Some("index.html"));
        assert_eq!(file_name("/page_bg.wasm"), Some("page_bg.wasm"));
        for outside in ["/..", "/../Cargo.toml", "//Cargo.toml", "/a\\..\\b", "/%2e%2e/x", "/C:x"] {
            assert_eq!(file_name(outside), None, "{outside}");
        }
    }
}

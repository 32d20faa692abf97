//! Serves the site to this computer alone, with no header that a plain static host would lack.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::{fs, thread};

use anyhow::{Result, anyhow};
use httparse::{EMPTY_HEADER, Request};

use crate::site::DIST;

const USUAL_PORT: u16 = 8080;
/// The most that is read of a request, in bytes and in headers.
const LONGEST_HEAD: u64 = 1 << 20;
const MOST_HEADERS: usize = 100;

pub(crate) fn serve(port: Option<u16>) -> Result<()> {
    let server = match port {
        Some(port) => listen(port)?,
        None => listen(USUAL_PORT).or_else(|_| listen(0))?,
    };
    println!("Open http://{}/ in a browser. Ctrl-C stops the server.", server.local_addr()?);
    answer_all(&server);
    Ok(())
}

/// Serves until the process ends, and returns the site's address.
pub(crate) fn serve_in_background() -> Result<String> {
    let server = listen(0)?;
    let address = format!("http://{}/", server.local_addr()?);
    thread::spawn(move || answer_all(&server));
    Ok(address)
}

fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .map_err(|error| anyhow!("cannot listen on port {port}: {error}; choose another with --port"))
}

/// Each connection has a thread of its own, so one that a browser opens and leaves idle holds up no other.
fn answer_all(server: &TcpListener) {
    for connection in server.incoming().flatten() {
        // A browser that hangs up is no fault of the server's.
        thread::spawn(|| answer(connection).ok());
    }
}

/// Answers one request, and closes the connection.
fn answer(mut connection: TcpStream) -> io::Result<()> {
    let (mut reader, mut head) = (BufReader::new((&connection).take(LONGEST_HEAD)), Vec::new());
    while reader.read_until(b'\n', &mut head)? > "\r\n".len() {}
    let mut headers = [EMPTY_HEADER; MOST_HEADERS];
    let mut request = Request::new(&mut headers);
    request.parse(&head).map_err(io::Error::other)?;
    let name = file_name(request.path.ok_or(io::ErrorKind::UnexpectedEof)?);
    let (status, kind, body) = match name.and_then(|name| Some((name, fs::read(Path::new(DIST).join(name)).ok()?))) {
        Some((name, body)) => ("200 OK", media_type(name), body),
        None => ("404 Not Found", media_type(".txt"), b"Not found".to_vec()),
    };
    let headers = format!("Content-Type: {kind}\r\nContent-Length: {}\r\nCache-Control: no-cache", body.len());
    let head = format!("HTTP/1.1 {status}\r\n{headers}\r\nConnection: close\r\n\r\n");
    connection.write_all(&[head.as_bytes(), if request.method == Some("HEAD") { &[] } else { &body }].concat())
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
    use std::time::Duration;

    use super::*;

    #[test]
    fn connections_that_arrive_together_are_all_answered_while_the_others_stay_open() {
        let server = listen(0).unwrap();
        let connections = [(); 16].map(|()| TcpStream::connect(server.local_addr().unwrap()).unwrap());
        thread::spawn(move || answer_all(&server));
        for mut connection in connections.iter().rev() {
            connection.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
            connection.write_all(b"GET /absent HTTP/1.1\r\nHost: localhost\r\nConnection: keep-alive\r\n\r\n").unwrap();
            let reply = io::read_to_string(connection).unwrap();
            assert!(reply.starts_with("HTTP/1.1 404") && reply.ends_with("\r\n\r\nNot found"), "{reply}");
        }
    }

    #[test]
    fn only_files_of_the_site_are_served() {
        assert_eq!(file_name("/?x=1"), Some("index.html"));
        assert_eq!(file_name("/page_bg.wasm"), Some("page_bg.wasm"));
        for outside in ["/..", "/../Cargo.toml", "//Cargo.toml", "/a\\..\\b", "/%2e%2e/x", "/C:x"] {
            assert_eq!(file_name(outside), None, "{outside}");
        }
    }
}

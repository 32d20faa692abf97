//! A web server on this computer that answers as a test tells it to.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

/// It lasts as long as the tests.
pub(crate) struct Server {
    pub(crate) address: String,
    heads: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// `answer` gets the URL and how many requests came before. It gives the status with any further headers, and the
    /// body, or nothing to leave the request hanging.
    pub(crate) fn new(answer: impl Fn(&str, usize) -> Option<(String, String)> + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { address: format!("http://{}", listener.local_addr().unwrap()), heads: Arc::default() };
        let (heads, mut hanging) = (server.heads.clone(), Vec::new());
        thread::spawn(move || {
            for (mut stream, count) in listener.incoming().map(Result::unwrap).zip(0..) {
                let lines = BufReader::new(&stream).lines().map(Result::unwrap);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                heads.lock().unwrap().push(head.join("\n"));
                match answer(head[0].split(' ').nth(1).unwrap(), count) {
                    Some((status, body)) => {
                        write!(stream, "HTTP/1.1 {status}\r\nConnection: close\r\n\r\n{body}").unwrap()
                    }
                    None => hanging.push(stream),
                }
            }
        });
        server
    }

    /// The first line and the headers of each request so far.
    pub(crate) fn requests(&self) -> Vec<String> {
        self.heads.lock().unwrap().clone()
    }
}

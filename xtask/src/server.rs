//! A static file server, with the headers that let a page use threads.

use std::fs;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::{Component, Path, PathBuf};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use percent_encoding::percent_decode_str;

/// The first two make the page cross-origin isolated, without which browsers withhold shared memory. The third lets
/// another isolated page embed it.
const HEADERS: &str = "Cross-Origin-Opener-Policy: same-origin\r\n\
                       Cross-Origin-Embedder-Policy: require-corp\r\n\
                       Cross-Origin-Resource-Policy: cross-origin\r\n\
                       X-Content-Type-Options: nosniff\r\n\
                       Cache-Control: no-cache\r\n\
                       Connection: close\r\n";

/// Room for the cookies that other programs on localhost have set.
const MAX_REQUEST_BYTES: u64 = 64 * 1024;
const MAX_REQUEST_HEADERS: usize = 100;

/// Browsers open spare connections that they may never use.
const IDLE_TIMEOUT: Duration = Duration::from_secs(60);

/// The address that only this machine can reach.
pub const LOCALHOST: IpAddr = IpAddr::V4(Ipv4Addr::LOCALHOST);

/// Serves a folder to this machine for as long as this program lasts, and returns its address.
pub fn in_background(root: &Path) -> Result<String> {
    let server = Server::bind(root, LOCALHOST, 0)?;
    let url = server.url();
    thread::spawn(move || server.serve());
    Ok(url)
}

/// A folder and the address that it is served at.
pub struct Server {
    root: PathBuf,
    listener: TcpListener,
    address: SocketAddr,
}

impl Server {
    /// Takes the first free port of `host` from `first_port` up.
    pub fn bind(root: &Path, host: IpAddr, first_port: u16) -> Result<Self> {
        let root = root.canonicalize().with_context(|| format!("cannot serve {}", root.display()))?;
        for port in first_port..=u16::MAX {
            match TcpListener::bind((host, port)) {
                Ok(listener) => return Ok(Server { root, address: listener.local_addr()?, listener }),
                Err(error) if error.kind() == ErrorKind::AddrInUse => {}
                Err(error) if error.kind() == ErrorKind::AddrNotAvailable => {
                    bail!("{host} is not an address of this machine. Choose another with --host")
                }
                Err(error) => bail!("cannot listen on port {port}: {error}. Choose another with --port"),
            }
        }
        bail!("no port from {first_port} up is free. Choose a lower one with --port")
    }

    /// The address of the front page.
    pub fn url(&self) -> String {
        match self.address.ip() {
            host if host == LOCALHOST || host.is_unspecified() => {
                format!("http://localhost:{}/", self.address.port())
            }
            _ => format!("http://{}/", self.address),
        }
    }

    /// Answers requests until the program ends.
    pub fn serve(self) -> ! {
        loop {
            if let Ok((stream, _)) = self.listener.accept() {
                let root = self.root.clone();
                // An error here means that the browser has hung up, which concerns no one else.
                thread::spawn(move || answer(&root, &stream).ok());
            }
        }
    }
}

fn answer(root: &Path, mut stream: &TcpStream) -> io::Result<()> {
    let head = read_head(stream)?;
    let mut headers = [httparse::EMPTY_HEADER; MAX_REQUEST_HEADERS];
    let mut request = httparse::Request::new(&mut headers);
    let complete = request.parse(&head).is_ok_and(|status| status.is_complete());
    let file = match (complete, request.method, request.path) {
        (true, Some("GET" | "HEAD"), Some(target)) => load(root, target).ok_or("404 Not Found"),
        (true, ..) => Err("501 Not Implemented"),
        (false, ..) => Err("400 Bad Request"),
    };
    let (status, media_type, body) = match file {
        Ok((media_type, body)) => ("200 OK", media_type, body),
        Err(status) => (status, "text/plain; charset=utf-8", status.into()),
    };
    let length = body.len();
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {media_type}\r\nContent-Length: {length}\r\n{HEADERS}\r\n"
    );
    stream.write_all(head.as_bytes())?;
    if request.method == Some("HEAD") { Ok(()) } else { stream.write_all(&body) }
}

/// Reads up to the blank line that ends a request's headers.
fn read_head(stream: &TcpStream) -> io::Result<Vec<u8>> {
    stream.set_read_timeout(Some(IDLE_TIMEOUT))?;
    let mut reader = BufReader::new(stream.take(MAX_REQUEST_BYTES));
    let mut head = Vec::new();
    while reader.read_until(b'\n', &mut head)? > "\r\n".len() {}
    Ok(head)
}

/// The media type and contents of the file that `target` names, if there is one inside `root`.
fn load(root: &Path, target: &str) -> Option<(&'static str, Vec<u8>)> {
    let encoded = target.split('?').next()?.strip_prefix('/')?;
    let relative = PathBuf::from(percent_decode_str(encoded).decode_utf8().ok()?.as_ref());
    if !relative.components().all(|part| matches!(part, Component::Normal(_))) {
        return None;
    }
    let mut path = root.join(relative);
    if path.is_dir() {
        path.push("index.html");
    }
    // A symbolic link could still lead outside.
    let path = path.canonicalize().ok().filter(|path| path.starts_with(root))?;
    Some((media_type(&path), fs::read(path).ok()?))
}

fn media_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js" | "mjs") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("wasm") => "application/wasm",
        Some("json" | "map") => "application/json",
        Some("webmanifest") => "application/manifest+json",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("webp") => "image/webp",
        Some("ico") => "image/x-icon",
        Some("woff2") => "font/woff2",
        Some("txt" | "md" | "sde" | "csv") => "text/plain; charset=utf-8",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    /// A running server for `site/`, which has a private file beside it.
    struct Fixture {
        folder: TempDir,
        port: u16,
    }

    impl Fixture {
        fn start() -> Self {
            let folder = tempfile::tempdir().unwrap();
            let site = folder.path().join("site");
            fs::create_dir(&site).unwrap();
            fs::write(site.join("index.html"), "front page").unwrap();
            fs::write(site.join("a module.wasm"), "module").unwrap();
            fs::write(site.join("worker.js"), "script").unwrap();
            fs::write(folder.path().join("private.txt"), "private").unwrap();
            let server = Server::bind(&site, LOCALHOST, 0).unwrap();
            let port = server.address.port();
            thread::spawn(move || server.serve());
            Fixture { folder, port }
        }

        fn connect(&self) -> TcpStream {
            TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap()
        }

        fn ask(&self, method: &str, target: &str) -> String {
            let mut stream = self.connect();
            let request = format!("{method} {target} HTTP/1.1\r\nHost: localhost\r\n\r\n");
            stream.write_all(request.as_bytes()).unwrap();
            io::read_to_string(stream).unwrap()
        }
    }

    #[test]
    fn files_come_isolated_and_with_their_media_types() {
        let server = Fixture::start();
        let _spare_connection = server.connect();
        for (target, media_type, body) in [
            ("/?threads=2", "text/html", "front page"),
            ("/a%20module.wasm", "application/wasm", "module"),
            ("/worker.js", "text/javascript", "script"),
        ] {
            let response = server.ask("GET", target);
            assert!(response.starts_with("HTTP/1.1 200"), "{response}");
            assert!(response.contains(&format!("Content-Type: {media_type}")), "{response}");
            assert!(response.contains("\r\nCross-Origin-Opener-Policy: same-origin\r\n"), "{response}");
            assert!(response.contains("\r\nCross-Origin-Embedder-Policy: require-corp\r\n"), "{response}");
            assert!(response.contains("\r\nCross-Origin-Resource-Policy: cross-origin\r\n"), "{response}");
            assert_eq!(response.strip_suffix(body), Some(server.ask("HEAD", target).as_str()));
        }
    }

    #[test]
    fn nothing_outside_the_folder_is_served() {
        let server = Fixture::start();
        let private = server.folder.path().join("private.txt");
        #[cfg(unix)]
        std::os::unix::fs::symlink(&private, server.folder.path().join("site/link.txt")).unwrap();
        let absolute = format!("/{}", private.display());
        for target in ["/../private.txt", "/%2e%2e%2fprivate.txt", "/link.txt", &absolute] {
            assert!(server.ask("GET", target).starts_with("HTTP/1.1 404"), "{target}");
        }
    }

    #[test]
    fn bad_requests_get_an_error_status() {
        let server = Fixture::start();
        assert!(server.ask("GET", "/missing.js").starts_with("HTTP/1.1 404"));
        assert!(server.ask("GET", "/%ff%00").starts_with("HTTP/1.1 404"));
        assert!(server.ask("DELETE", "/").starts_with("HTTP/1.1 501"));
        assert!(server.ask("GET", "two words").starts_with("HTTP/1.1 400"));
    }

    #[test]
    fn a_taken_port_is_passed_over() {
        let first = Fixture::start();
        let second = Server::bind(first.folder.path(), LOCALHOST, first.port).unwrap();
        assert!(second.address.port() > first.port);
    }

    #[test]
    #[cfg(target_os = "linux")] // Elsewhere, 127.0.0.1 is the only loopback address.
    fn a_chosen_host_is_in_the_address() {
        let folder = tempfile::tempdir().unwrap();
        let server = Server::bind(folder.path(), Ipv4Addr::new(127, 0, 0, 2).into(), 0).unwrap();
        assert!(server.url().starts_with("http://127.0.0.2:"), "{}", server.url());
    }
}
